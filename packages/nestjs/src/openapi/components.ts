import {
  schemaOf,
  stringify,
  toJsonSchema,
  type JsonSchema,
  type JsonSchemaOptions,
  type TypeSpec,
} from 'entt-models';

const PREFIX = '#/components/schemas/';

type Variant = Pick<JsonSchemaOptions, 'io' | 'context' | 'patch'>;
type Naming = NonNullable<JsonSchemaOptions['name']>;

/** A schema, and the components that it refers to. */
export interface Described {
  readonly schema: JsonSchema;
  readonly components: Readonly<Record<string, JsonSchema>>;
}

/** Names the schemas of one app, so that a model has one name in all routes, and no name has two meanings. */
export class Components {
  private readonly owners = new Map<string, { owner: unknown; variant: string }>();

  /** A model is a `$ref`. */
  refer(type: TypeSpec, variant: Variant): Described {
    // `toJsonSchema` spells out its root, and refers to a list's item.
    const { schema, components } = this.spellOut([type], variant);
    return { schema: schema.items as JsonSchema, components };
  }

  /** The outermost model is spelt out. */
  spellOut(type: TypeSpec, variant: Variant): Described {
    const ofModels = new Set<string>();
    const name: Naming = (model, { context, patch }) => {
      const wanted = schemaOf(model).name + pascalCase(context ?? '') + (patch ? 'Patch' : '');
      const claimed = this.claim(wanted, model, JSON.stringify([variant.io, context, patch]), variant.io);
      ofModels.add(claimed);
      return claimed;
    };
    const document = toJsonSchema(type, { ...variant, target: 'openapi-3.0', refPrefix: PREFIX, name });

    // A recursive type that is no model has a name that is unique only within its own document.
    const unique = (local: string): string =>
      ofModels.has(local) ? local : this.claim(local, type, JSON.stringify(variant), variant.io);
    const { $defs = {}, ...schema } = JSON.parse(
      stringify(document, { omitEmpty: false }),
      (key, value: unknown) =>
        key === '$ref' && typeof value === 'string' ? PREFIX + unique(value.slice(PREFIX.length)) : value,
    ) as { $defs?: Described['components'] };
    const components = Object.entries($defs).map(([local, defined]) => [unique(local), defined] as const);
    return { schema, components: Object.fromEntries(components) };
  }

  /** The first to ask gets the plain name. The input form of a model that is also sent out gets `Input`. */
  private claim(wanted: string, owner: unknown, variant: string, io: Variant['io']): string {
    const base = wanted.replace(/[^\w.-]/g, '_') || 'Model';
    for (let number = 1; ; number++) {
      const numbered = number === 1 ? base : base + number;
      const isTwoWay = io === 'input' && this.owners.get(numbered)?.owner === owner;
      for (const name of isTwoWay ? [numbered, `${numbered}Input`] : [numbered]) {
        const holder = this.owners.get(name) ?? { owner, variant };
        if (holder.owner !== owner || holder.variant !== variant) continue;
        this.owners.set(name, holder);
        return name;
      }
    }
  }
}

function pascalCase(text: string): string {
  return text.replace(/(?:^|[-_ ]+)(.)/g, (_match, letter: string) => letter.toUpperCase());
}
