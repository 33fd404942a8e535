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
import { isBridged, isConverted, isOwnModel, originalOf } from '../bridge';
import type { Io } from '../models';
import { declared } from '../peers/metadata';
import { componentNameOf, entriesOf, EXTRA_MODELS, schemaEntryOf } from '../peers/swagger';
import type { StandardSchema } from '../request/standard-schemas';
import type { Class } from '../shared';
import { annotate } from './annotate';
import { unitedSchema, type SeveralContexts } from './contexts';
import { keepDocumented } from './converted';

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
  /** Those of the components that Swagger makes by itself, each of a class. */
  readonly classes: ReadonlyMap<string, Class>;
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
  refer(type: TypeSpec, variant: Variant, met?: Set<Class>): Described {
    // `toJsonSchema` spells out its root, and refers to a list's item.
    const described = this.spellOut([type], variant, met);
    return { ...described, schema: described.schema.items as JsonSchema };
  }

  /** The outermost model is spelt out. `met` are the models that only `@ApiProperty` names, and that are being described. */
  spellOut(type: TypeSpec | StandardSchema, variant: Variant, met = new Set<Class>()): Described {
    const { io } = variant;
    const models = new Map<string, { model: Class; name: string; form: Variant }>();
    const classes = new Map<string, Class>();
    const leave = (left: Class): string => {
      const name = componentNameOf(left);
      if (!this.owners.has(name)) this.owners.set(name, { owner: left, variant: 'left' });
      classes.set(name, left);
      return name;
    };
    const { $defs = {}, ...schema } = describe(type, variant, {
      target: 'openapi-3.1',
      refPrefix: LOCAL,
      name: (model, { context, patch }) => {
        const form = { io, context, patch };
        const isLeft = context === undefined && !patch && isLeftToSwagger(model);
        const name = isLeft ? leave(originalOf(model)) : this.nameOf(model, form);
        // No enum may take this name first.
        models.set(`model.${name}`, { model, name, form });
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
    const named = new Set<Class>();
    const refer = (target: Class): JsonSchema => {
      if (isOwnModel(target)) named.add(target);
      return { $ref: PREFIX + (isOwnModel(target) ? this.nameOf(target, { io }) : leave(target)) };
    };
    const addNotes = (defined: JsonSchema, model: Class, form: Variant): void => {
      keepDocumented(defined, model, form, refer);
      // A schema that was written by hand names these in its own references.
      if (isConverted(model)) declared<Class[]>(EXTRA_MODELS, model)?.forEach(refer);
      annotate(defined, model, io, (...given) => ({ $ref: PREFIX + addEnum(...given) }));
    };

    const names = new Map<string, string>();
    for (const [local, defined] of Object.entries($defs)) {
      const known = models.get(local);
      if (known && !classes.has(known.name)) addNotes(defined, known.model, known.form);
      // A recursive type that is no model has a name that is unique only within its own schema.
      const name =
        known?.name ??
        (defined.enum ? addEnum(local, defined) : this.claim(local, type, JSON.stringify(variant), io));
      if (!components.has(name)) components.set(name, defined);
      names.set(LOCAL + local, PREFIX + name);
    }
    if (isModel(type) && schema.properties) addNotes(schema, type as Class, variant);
    for (const name of classes.keys()) if (!components.has(name)) components.set(name, { type: 'object' });
    const own = this.finish({ ...schema, $defs: Object.fromEntries(components) }, names);
    return this.withModels({ ...own, classes }, named, io, met);
  }

  /** Adds the components of some models. */
  private withModels(own: Described, models: ReadonlySet<Class>, io: Io, met: Set<Class>): Described {
    let { components, classes } = own;
    for (const model of models) {
      if (met.has(model)) continue;
      const other = this.refer(model, { io }, met.add(model));
      // A model with subtypes is no component elsewhere.
      components = { [this.nameOf(model, { io })]: other.schema, ...other.components, ...components };
      classes = new Map([...other.classes, ...classes]);
    }
    return { schema: own.schema, components, classes };
  }

  nameOf(model: Class, { io, context, patch = false }: Variant & { context?: string | undefined }): string {
    const base = schemaEntryOf(model).name ?? schemaOf(model).name;
    const wanted = base + pascalCase(context ?? '') + (patch ? 'Patch' : '');
    return this.claim(wanted, model, JSON.stringify([io, context, patch]), io);
  }

  /** Gives the references their final names, and the whole its dialect. */
  private finish(document: JsonSchema, names: ReadonlyMap<unknown, string>): Omit<Described, 'classes'> {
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

/** Swagger may meet such a class elsewhere too, and one name cannot have two schemas. */
function isLeftToSwagger(model: Class): boolean {
  return (isBridged(model) || originalOf(model) !== model) && entriesOf(model).size > 0;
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
