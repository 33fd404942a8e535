import { misuse } from '../issues/errors';
import { discriminatorOf } from '../schema/discriminator';
import { schemaFor } from '../schema/schema';
import { unknownContext, viewOf, type Io } from '../schema/view';
import { put, type Class } from '../shared/objects';
import { isModelType } from '../types/model';
import { partsOf, resolveType, type TypeSpec } from '../types/spec';
import type { Describer, JsonSchema, Type, Union } from '../types/type';
import { describeView } from './describe-view';
import { toDialect } from './dialects';

export type JsonSchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

export interface JsonSchemaOptions {
  /** What `parse` accepts (the default), or what `serialize` writes. */
  io?: Io | undefined;
  context?: string | undefined;
  target?: JsonSchemaTarget | undefined;
  /** Describe what `parsePatch` accepts. */
  patch?: boolean | undefined;
  /** What a `$ref` starts with, if you move `$defs` elsewhere: `#/components/schemas/`. */
  refPrefix?: string | undefined;
  /** Names the definition of a model. A name that is taken gets a number. */
  name?: ((model: Class, variant: { context: string | undefined; patch: boolean }) => string) | undefined;
}

interface Definition {
  readonly name: string;
  schema: JsonSchema;
  uses: number;
}

/** One JSON Schema in progress. */
export class Description implements Describer {
  readonly io: Io;
  readonly isOpenApi: boolean;
  context: string | undefined;
  /** The next model is described as a patch. */
  isPatch: boolean;
  private readonly definitions = new Map<unknown, Definition>();
  private readonly options: JsonSchemaOptions;
  private readonly prefix: string;

  constructor(options: JsonSchemaOptions) {
    this.options = options;
    this.io = options.io ?? 'input';
    this.isOpenApi = options.target === 'openapi-3.0';
    this.context = options.context;
    this.isPatch = !!options.patch;
    this.prefix = options.refPrefix ?? '#/$defs/';
  }

  type(type: Type): JsonSchema {
    const isRecursive = type.parts?.some((part) => partsOf(part).includes(type));
    return isRecursive ? this.reference(type, 'Value', () => type.describe(this)) : type.describe(this);
  }

  model(model: Class, exact?: boolean): JsonSchema {
    const { context, isPatch } = this;
    const view = viewOf(model, this.io, context);
    const { subtypes, name } = view.schema;
    if (subtypes && !exact && !isPatch) return this.union(subtypes);
    // A model that the context means nothing to has one definition for all of them.
    const shown = view.knowsContext ? view : viewOf(model, this.io, undefined);
    const wanted =
      this.options.name?.(model, { context: shown.context, patch: isPatch }) ??
      name + (isPatch ? 'Patch' : '');
    // A patch needs a key of its own, and the list of slots is as unique to the view as the view itself.
    return this.reference(isPatch ? shown.slots : shown, wanted, () => describeView(shown, this, isPatch));
  }

  union(union: Union): JsonSchema {
    const options = union.parts.map((part) => this.type(part));
    const discriminator = union.parts.every(isModelType) && discriminatorOf(union);
    const path =
      discriminator && (this.io === 'input' ? discriminator.field.from[0]! : discriminator.field.to);
    if (!path || path.length > 1) return { anyOf: options };
    // A tag with a default is optional in its own model, but nothing can be chosen without it.
    const schema: JsonSchema = { type: 'object', required: [...path], oneOf: options };
    if (!this.isOpenApi) return schema;
    const mapping = [...discriminator.options].map(([tag, option]) => [
      tag,
      options[union.parts.indexOf(option)]!.$ref,
    ]);
    return {
      ...schema,
      discriminator: { propertyName: path[0], mapping: Object.fromEntries(mapping) as unknown },
    };
  }

  /** The schema of the root, with the definitions that it refers to. */
  document(root: Type): JsonSchema {
    let schema = this.type(root);
    const $defs: JsonSchema = {};
    for (const { name, schema: defined, uses } of this.definitions.values()) {
      const isRoot = schema.$ref === this.prefix + name;
      if (isRoot) schema = defined;
      if (!isRoot || uses > 1) put($defs, name, defined);
    }
    return Object.keys($defs).length ? { ...schema, $defs } : schema;
  }

  private reference(key: object, wanted: string, describe: () => JsonSchema): JsonSchema {
    let definition = this.definitions.get(key);
    if (!definition) {
      const taken = [...this.definitions.values()].map(({ name }) => name);
      const base = wanted.replace(/[^\w.-]/g, '_') || 'Model';
      let name = base;
      for (let number = 2; taken.includes(name); number++) name = base + number;
      this.definitions.set(key, (definition = { name, schema: {}, uses: 0 }));
      definition.schema = describe();
    }
    definition.uses++;
    return { $ref: this.prefix + definition.name };
  }
}

/** The JSON Schema of a model, or of any type. Nested models are in `$defs`. */
export function toJsonSchema(spec: TypeSpec, options: JsonSchemaOptions = {}): JsonSchema {
  const { io = 'input', context, target = 'draft-2020-12' } = options;
  if (io !== 'input' && io !== 'output') misuse(`io must be 'input' or 'output'`);
  const type = resolveType(spec);
  const models = partsOf(type).filter(isModelType);
  if (models.length && !models.some(({ model }) => viewOf(model, io, context).knowsContext)) {
    unknownContext(schemaFor(models[0]!.model), context!);
  }
  return toDialect(new Description(options).document(type), target);
}
