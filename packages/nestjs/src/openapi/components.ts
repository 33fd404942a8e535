import {
  isModel,
  schemaOf,
  stringify,
  toJsonSchema,
  Unknown,
  type JsonSchema,
  type JsonSchemaOptions,
  type TypeSpec,
} from 'entt-models';
import type { Io } from '../models';
import { schemaEntryOf } from '../peers/swagger';
import type { StandardSchema } from '../request/standard-schemas';
import type { Class } from '../shared';
import { annotate } from './annotate';
import { unitedSchema, type SeveralContexts } from './contexts';

const PREFIX = '#/components/schemas/';

/** What a reference starts with until its component has a name in the app. No text of a user's does. */
const LOCAL = '\0';

export type Target = 'openapi-3.0' | 'openapi-3.1';

export interface Variant extends Pick<JsonSchemaOptions, 'patch'> {
  readonly io: Io;
  readonly context?: string | SeveralContexts | undefined;
}

/** A schema, and the components that it refers to. */
export interface Described {
  readonly schema: JsonSchema;
  readonly components: Readonly<Record<string, JsonSchema>>;
}

/** The name of the component that a schema refers to, if it does. */
export function componentOf({ $ref }: JsonSchema): string | undefined {
  return ($ref as string | undefined)?.slice(PREFIX.length);
}

/** Names the schemas of one document, so that a model has one name in all routes, and no name has two meanings. */
export class Components {
  private readonly owners = new Map<string, { owner: unknown; variant: string }>();
  private readonly enums = new Map<string, JsonSchema>();

  constructor(private readonly target: Target) {}

  /** A model is a `$ref`. */
  refer(type: TypeSpec, variant: Variant): Described {
    // `toJsonSchema` spells out its root, and refers to a list's item.
    const { schema, components } = this.spellOut([type], variant);
    return { schema: schema.items as JsonSchema, components };
  }

  /** The outermost model is spelt out. */
  spellOut(type: TypeSpec | StandardSchema, variant: Variant): Described {
    const models = new Map<string, { model: Class; name: string }>();
    const { $defs = {}, ...schema } = describe(type, variant, {
      target: 'openapi-3.1',
      refPrefix: LOCAL,
      name: (model, { context, patch }) => {
        const name = this.nameOf(model, { io: variant.io, context, patch });
        // No enum may take this name first.
        models.set(`model.${name}`, { model, name });
        return `model.${name}`;
      },
    }) as JsonSchema & { $defs?: Described['components'] };

    const components = new Map<string, JsonSchema>();
    const addEnum = (wanted: string, defined: JsonSchema): string => {
      const name = this.claim(wanted, JSON.stringify(defined.enum), '');
      if (!this.enums.has(name)) this.enums.set(name, defined);
      components.set(name, this.enums.get(name)!);
      return name;
    };
    const addNotes = (defined: JsonSchema, model: Class): void =>
      annotate(defined, model, variant.io, (...named) => ({ $ref: PREFIX + addEnum(...named) }));

    const names = new Map<string, string>();
    for (const [local, defined] of Object.entries($defs)) {
      const known = models.get(local);
      if (known) addNotes(defined, known.model);
      // A recursive type that is no model has a name that is unique only within its own schema.
      const name =
        known?.name ??
        (defined.enum
          ? addEnum(local, defined)
          : this.claim(local, type, JSON.stringify(variant), variant.io));
      if (!components.has(name)) components.set(name, defined);
      names.set(LOCAL + local, PREFIX + name);
    }
    if (isModel(type) && schema.properties) addNotes(schema, type as Class);
    return this.finish({ ...schema, $defs: Object.fromEntries(components) }, names);
  }

  nameOf(model: Class, { io, context, patch = false }: Variant & { context?: string | undefined }): string {
    const base = schemaEntryOf(model).name ?? schemaOf(model).name;
    const wanted = base + pascalCase(context ?? '') + (patch ? 'Patch' : '');
    return this.claim(wanted, model, JSON.stringify([io, context, patch]), io);
  }

  /** Gives the references their final names, and the whole its dialect. */
  private finish(document: JsonSchema, names: ReadonlyMap<unknown, string>): Described {
    const text = stringify(document, { omitEmpty: false });
    const renamed = JSON.parse(text, (_key, value: unknown) => names.get(value) ?? value) as JsonSchema;
    const { $defs, ...schema } = toJsonSchema(
      { ...Unknown, describe: () => renamed },
      { target: this.target },
    );
    return { schema, components: $defs as Described['components'] };
  }

  /** The first to ask gets the plain name. The input form of a model that is also sent out gets `Input`. */
  private claim(wanted: string, owner: unknown, variant: string, io?: Io): string {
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

function describe(
  type: TypeSpec | StandardSchema,
  { io, context, patch }: Variant,
  options: JsonSchemaOptions,
): JsonSchema {
  if (typeof type === 'object' && '~standard' in type)
    return type['~standard'].jsonSchema[io]({ target: options.target!, libraryOptions: { ...options } });
  return typeof context === 'object'
    ? unitedSchema(type, context, { ...options, io })
    : toJsonSchema(type, { ...options, io, context, patch });
}

function pascalCase(text: string): string {
  return text.replace(/(?:^|[-_ ]+)(.)/g, (_match, letter: string) => letter.toUpperCase());
}
