import { instanceToPlain, Transform } from 'class-transformer';
import { ValidateBy } from 'class-validator';
import { DefinitionError } from 'entt-models';
import { lineageOf, type Class, type Loose } from '../../shared';
import { changes } from '../peers/changes';
import type { TransformerOptions } from '../peers/transformer';
import { storage, type ValidatorOptions } from '../peers/validator';
import { Checker, replaying, Run } from './check';
import { Loader } from './load';

interface Metadata {
  readonly type: string;
  readonly metatype?: Loose;
}

/** The members of Nest's `ValidationPipe`, most of which are protected. */
interface StockPipe {
  readonly validatorOptions: ValidatorOptions;
  readonly transformOptions: TransformerOptions | undefined;
  readonly isTransformEnabled: boolean;
  readonly expectedType: Class | undefined;
  transform(value: unknown, metadata: Metadata): Promise<unknown>;
  toValidate(metadata: Metadata): boolean;
  validate(object: unknown, options: object): unknown;
  exceptionFactory(errors: unknown): unknown;
  /** These two are in recent versions. */
  closeArrayGaps?(value: unknown): void;
  findNestedBinaryValues?(value: unknown): unknown[];
}

/** Whether a class is compiled. */
export interface Compilation {
  readonly type: Class;
  /** Why it is left to the pipe. Undefined if it is compiled. */
  readonly reason: string | undefined;
}

/** What `accelerate` adds to a pipe. */
export interface Accelerated {
  /** Says of each class whether it is compiled, and if not, why. With no classes, it lists those that were met so far. */
  explain(...types: Class[]): Promise<Compilation[]>;
}

/** The methods that take part in accepting a value. A subclass may override any other. */
const DECIDING =
  /^(transform|validate|toEmptyIfNil|stripProtoKeys|closeArrayGaps|isPrimitive|isBinary|findNestedBinaryValues|toNestedBinaryError|hasValidationRules)$/;
const OTHERS =
  /^(constructor|load(Validator|Transformer)|toValidate|transformPrimitive|createExceptionFactory)$|Error|Constraints/;

/** Deeper data is left to the pipe. So is a cycle. */
const MOST_LEVELS = 100;

/** Gives a pipe with the answers of a `ValidationPipe`, which reads good input through plans compiled from its classes. */
export function accelerate<Pipe extends { transform(value: Loose, metadata: Loose): unknown }>(
  pipe: Pipe,
): Pipe & Accelerated {
  if (typeof (pipe as Loose)?.toValidate !== 'function' || !(pipe as Loose).validatorOptions)
    throw new DefinitionError(
      "accelerate takes an instance of Nest's ValidationPipe: accelerate(new ValidationPipe())",
    );
  if ('explain' in pipe) return pipe as Pipe & Accelerated;
  const accelerator = new Accelerator(pipe as Loose);
  // It stays a `ValidationPipe` to whoever asks.
  return Object.assign(Object.create(pipe) as Pipe, {
    transform: (value: unknown, metadata: Metadata) => accelerator.transform(value, metadata),
    explain: (...types: Class[]) => accelerator.explain(types),
  });
}

class Accelerator {
  private readonly met = new Set<Class>();
  /** Why no class is compiled, or the promise of knowing that. */
  private obstacle: Promise<string | null> | string | null | undefined;
  private plans: { count: number; loader: Loader; checker: Checker } | undefined;

  constructor(private readonly pipe: StockPipe) {}

  async transform(value: unknown, metadata: Metadata): Promise<unknown> {
    const { pipe } = this;
    const type: Class | undefined = pipe.expectedType ?? metadata.metatype;
    const isChecked =
      !!type && pipe.toValidate(pipe.expectedType ? { ...metadata, metatype: type } : metadata);
    if (!isChecked || (this.obstacle !== null && (await this.prove())))
      return pipe.transform(value, metadata);
    this.met.add(type);
    if (
      Array.isArray(value) ||
      typeof value !== 'object' ||
      !value ||
      this.reasonFor(type) ||
      !isPlainData(value, 0)
    )
      return pipe.transform(value, metadata);

    const { loader, checker } = this.current();
    loader.madeObjects = false;
    const entity = loader.load(value, type) as object;
    if (loader.madeObjects) pipe.closeArrayGaps?.(entity);
    if (entity.constructor !== type) return pipe.transform(value, metadata);
    const run = new Run();
    const passes = checker.passes(entity, run);
    if (!passes || (run.pending.length && !(await Promise.all(run.pending)).every(Boolean)))
      await this.handOver(entity, run, metadata);
    if (pipe.isTransformEnabled) return entity;
    // Nest counts its own default among these.
    return Object.keys(pipe.validatorOptions).length > 1
      ? instanceToPlain(entity, pipe.transformOptions as Loose)
      : value;
  }

  async explain(types: readonly Class[]): Promise<Compilation[]> {
    const obstacle = await this.prove();
    return (types.length ? types : [...this.met]).map((type) => ({
      type,
      reason: obstacle ?? this.reasonFor(type),
    }));
  }

  /** Has the pipe judge an instance that is loaded already, so that no transform runs twice. It throws what the pipe does. */
  private async handOver(entity: object, run: Run, metadata: Metadata): Promise<void> {
    const { pipe } = this;
    await this.standIn({
      validate: (_empty, options) => replaying(run, () => pipe.validate(entity, options)),
      findNestedBinaryValues: () => pipe.findNestedBinaryValues!(entity),
    }).transform({}, { ...metadata, metatype: Empty });
  }

  private standIn(members: Partial<StockPipe>): StockPipe {
    const { pipe } = this;
    const usual: Partial<StockPipe> = {
      expectedType: undefined,
      isTransformEnabled: true,
      toValidate: () => true,
      exceptionFactory: (errors) => pipe.exceptionFactory(errors),
    };
    return Object.assign(Object.create(pipe) as StockPipe, usual, members);
  }

  private current(): { loader: Loader; checker: Checker } {
    const { transformOptions, validatorOptions } = this.pipe;
    if (this.plans?.count !== changes.count)
      this.plans = {
        count: changes.count,
        loader: new Loader(transformOptions),
        checker: new Checker(validatorOptions),
      };
    return this.plans;
  }

  private reasonFor(type: Class): string | undefined {
    const { loader, checker } = this.current();
    return loader.obstacleIn(type) ?? checker.obstacleIn(type);
  }

  private async prove(): Promise<string | null> {
    this.obstacle ??= obstacleIn(this.pipe) ?? this.compareCopies();
    return (this.obstacle = await this.obstacle);
  }

  /** The pipe may have been given other packages, or have found other copies of them. Their classes would seem to have no rules. */
  private async compareCopies(): Promise<string | null> {
    const seen = new Set<string>();
    class Probe {}
    const note = (name: string) => (): boolean => !!seen.add(name);
    ValidateBy({ name: 'probe', validator: { validate: note('validator') } })(Probe.prototype, 'field');
    Transform(note('transformer'))(Probe.prototype, 'field');
    const plain = this.standIn({ validatorOptions: {}, transformOptions: undefined });
    await plain.transform({ field: 1 }, { type: 'body', metatype: Probe }).catch(() => {});
    storage.validationMetadatas.delete(Probe);
    const other = ['validator', 'transformer'].find((name) => !seen.has(name));
    return other ? `the pipe uses another copy of class-${other} than the bridge does` : null;
  }
}

class Empty {}

function obstacleIn(pipe: StockPipe): string | undefined {
  const links = [pipe, ...lineageOf(pipe.constructor).map(({ prototype }) => prototype as object)];
  const [stock, ...others] = links.reverse().map((link) => Object.getOwnPropertyNames(link));
  const overridden = others.flat().find((name) => DECIDING.test(name));
  if (overridden) return `the pipe has a ${overridden} method of its own`;
  const unknown = stock!.find((name) => !DECIDING.test(name) && !OTHERS.test(name));
  return unknown && `this version of ValidationPipe has a step that the bridge does not know: ${unknown}`;
}

/** Whether a value is what JSON or a query gives, with none of the keys that Nest removes. */
function isPlainData(value: Loose, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  if (depth > MOST_LEVELS) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      if (value[index] === undefined || !isPlainData(value[index], depth + 1)) return false;
    return value.constructor === Array;
  }
  if (value.constructor !== Object && value.constructor !== undefined) return false;
  for (const key in value) {
    if (key === '__proto__' || key === 'constructor' || key === 'prototype') return false;
    if (!isPlainData(value[key], depth + 1)) return false;
  }
  return true;
}
