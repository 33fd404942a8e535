import { construct } from '../instance/construct';
import { assertOptions, misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import type { Rule } from '../rules/rule';
import type { UnknownKeys } from '../schema/options';
import { unknownContext } from '../schema/related';
import { assertUnknownKeys, schemaFor } from '../schema/schema';
import { viewOf } from '../schema/view';
import { type Class, type Constructor, type Members, put, remember } from '../shared/objects';
import { isModelType } from '../types/model';
import { partsOf, resolveType, type TypeSpec } from '../types/spec';
import type { Describer, Io, JsonSchema, Type } from '../types/type';
import { describeRuled, describeView, withRules } from './describe';
import { toDialect } from './dialects';

type JsonSchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0' | 'openapi-3.1';

export interface JsonSchemaOptions {
  /** What `parse` accepts (the default), or what `serialize` writes. */
  io?: Io | undefined;
  context?: string | undefined;
  target?: JsonSchemaTarget | undefined;
  /** Overrides the policy of every model, as it does in a load. */
  unknownKeys?: UnknownKeys | undefined;
  /** Describe what `parsePatch` accepts. */
  patch?: boolean | undefined;
  /** What a `$ref` starts with, if you move `$defs` elsewhere: `#/components/schemas/`. */
  refPrefix?: string | undefined;
  /** Names the definition of a model. A name that is taken gets a number. */
  name?:
    ((model: Constructor, variant: { context: string | undefined; patch: boolean }) => string) | undefined;
}

interface Definition {
  readonly name: string;
  schema: JsonSchema;
  uses: number;
}

/** Definitions are named in the order of a walk that goes deep first, as far as the stack surely allows. */
const DEEPEST_RECURSION = 100;

/** One JSON Schema in progress. */
class Description implements Describer {
  declare readonly io: Io;
  declare readonly isOpenApi: boolean;
  declare context: string | undefined;
  /** The next model is described as a patch. */
  declare isPatch: boolean;
  /** The rules on the next value. */
  rules: readonly Rule[] = [];
  private readonly definitions = new Map<unknown, Definition>();
  /** The names that are taken, each with the last number that was tried after it. */
  private readonly names = new Map<string, number>();
  private readonly deferred: (() => void)[] = [];
  private depth = 0;
  declare readonly options: JsonSchemaOptions;
  declare private readonly prefix: string;

  constructor(
    options: JsonSchemaOptions,
    readonly mayBeClosed?: boolean,
  ) {
    this.options = options;
    this.io = options.io ?? 'input';
    this.isOpenApi = /^openapi/.test(options.target!);
    this.context = options.context;
    this.isPatch = !!options.patch;
    this.prefix = options.refPrefix ?? '#/$defs/';
  }

  type(type: Type): JsonSchema {
    if (!type.parts?.some((part) => partsOf(part).includes(type))) return describeRuled(type, this);
    return this.named(type, 'Value', () => type.describe(this));
  }

  model(model: Class, exact?: boolean): JsonSchema {
    const { context, isPatch } = this;
    const view = viewOf(model, this.io, context);
    const { subtypes, name } = view.schema;
    if (subtypes && !exact && !isPatch) return subtypes.describe(this);
    // A model that the context means nothing to has one definition for all of them.
    const shown = view.knowsContext ? view : viewOf(model, this.io, undefined);
    const wanted =
      // The cast: a private constructor is private only to the compiler.
      this.options.name?.(model as Constructor, { context: shown.context, patch: isPatch }) ??
      name + (isPatch ? 'Patch' : '');
    // A patch needs a key of its own, and the list of slots is as unique to the view as the view itself.
    return this.named(isPatch ? shown.slots : shown, wanted, () => describeView(shown, this, isPatch));
  }

  blank(model: Class): Members {
    return construct(schemaFor(model), castAssigned);
  }

  /** The schema of the root, with the definitions that it refers to. */
  document(root: Type): JsonSchema {
    let schema = this.type(root);
    for (const define of this.deferred) define();
    const $defs: JsonSchema = {};
    for (const { name, schema: defined, uses } of this.definitions.values()) {
      const isRoot = schema.$ref === this.prefix + name;
      if (isRoot) schema = defined;
      if (!isRoot || uses > 1) put($defs, name, defined);
    }
    return Object.keys($defs).length ? { ...schema, $defs } : schema;
  }

  named(key: object, wanted: string, describe: () => JsonSchema): JsonSchema {
    const definition = remember(this.definitions, key, () => ({
      name: this.freeName(wanted),
      schema: {},
      uses: 0,
    }));
    const { context, isPatch } = this;
    const define = (): void => {
      Object.assign(this, { context, isPatch });
      this.depth++;
      // One definition serves every use, so it can hold no field's rules.
      definition.schema = withRules(this, [], describe);
      this.depth--;
    };
    if (definition.uses++ === 0) {
      if (this.depth < DEEPEST_RECURSION) define();
      else this.deferred.push(define);
    }
    return { $ref: this.prefix + definition.name };
  }

  private freeName(wanted: string): string {
    const base = wanted.replace(/[^\w.-]/g, '_') || 'Model';
    let name = base;
    let number = this.names.get(base) ?? 1;
    while (this.names.has(name)) name = base + ++number;
    this.names.set(name, 1).set(base, number);
    return name;
  }
}

/** The JSON Schema of a model, or of any type. Nested models are in `$defs`. */
export function toJsonSchema(spec: TypeSpec, options: JsonSchemaOptions = {}): JsonSchema {
  return describeType(spec, options);
}

export function describeType(spec: TypeSpec, options: JsonSchemaOptions, mayBeClosed?: boolean): JsonSchema {
  assertOptions(options, /^(io|context|target|unknownKeys|patch|refPrefix|name)$/);
  const { io = 'input', context, target = 'draft-2020-12', unknownKeys = 'strip' } = options;
  assertUnknownKeys(unknownKeys);
  if (io !== 'input' && io !== 'output') misuse(`io must be 'input' or 'output'`);
  const type = resolveType(spec);
  const models = partsOf(type).filter(isModelType);
  if (models.length && !models.some(({ model }) => viewOf(model, io, context).knowsContext)) {
    unknownContext(schemaFor(models[0]!.model), context!);
  }
  return toDialect(new Description(options, mayBeClosed).document(type), target);
}
