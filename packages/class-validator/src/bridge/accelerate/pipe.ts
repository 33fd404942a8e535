import { validate } from 'class-validator';
import { DefinitionError } from 'entt-models';
import type { Class, Loose } from '../../shared';
import { changes } from '../peers/changes';
import { Checker } from './check';
import { isOrdinary, isPlainData } from './data';
import { Dumper } from './dump';
import { Loader } from './load';
import { replaying, type Answers } from './replay';
import { habitsOf, refuse, type Habits, type Metadata, type StockPipe } from './stock';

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

interface Plans {
  /** That of `changes` when they were begun. */
  readonly count: number;
  readonly loader: Loader;
  readonly checker: Checker;
  readonly dumper: Dumper;
}

class Accelerator {
  private readonly met = new Set<Class>();
  private habits: Habits | undefined;
  private plans: Plans | undefined;

  constructor(private readonly pipe: StockPipe) {}

  async transform(value: unknown, metadata: Metadata): Promise<unknown> {
    const { pipe } = this;
    const type: Class | undefined = pipe.expectedType || metadata.metatype;
    if (!type || !pipe.toValidate(pipe.expectedType ? { ...metadata, metatype: type } : metadata))
      return pipe.transform(value, metadata);
    this.met.add(type);
    const habits = (this.habits ??= await habitsOf(pipe));
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (!isObject || this.reasonFor(type, habits) || !isPlainData(value))
      return pipe.transform(value, metadata);
    const entity = new type();
    if (entity.constructor !== type) return pipe.transform(value, metadata);

    // From here on the app's functions run, so the pipe cannot be asked to start again.
    const { loader, checker, dumper } = this.current(habits);
    loader.loadInto(entity, value, type);
    const isUsual = isOrdinary(entity);
    if (!isUsual && habits.closesGaps) pipe.closeArrayGaps!(entity);
    const answers: Answers = [];
    if (!isUsual || !checker.passes(entity, answers)) {
      let errors = isUsual ? [] : (pipe.findNestedBinaryValues?.(entity) ?? []);
      if (!errors.length) errors = await replaying(answers, () => validate(entity, habits.options as object));
      if (errors.length) await refuse(pipe, errors, metadata);
    }
    if (pipe.isTransformEnabled) return entity;
    return habits.givesInput ? value : dumper.dump(entity);
  }

  async explain(types: readonly Class[]): Promise<Compilation[]> {
    const habits = (this.habits ??= await habitsOf(this.pipe));
    return (types.length ? types : [...this.met]).map((type) => ({
      type,
      reason: this.reasonFor(type, habits),
    }));
  }

  private current({ options }: Habits): Plans {
    const { transformOptions } = this.pipe;
    if (this.plans?.count !== changes.count)
      this.plans = {
        count: changes.count,
        loader: new Loader(transformOptions),
        checker: new Checker(options),
        dumper: new Dumper(transformOptions),
      };
    return this.plans;
  }

  private reasonFor(type: Class, habits: Habits): string | undefined {
    if (habits.obstacle) return habits.obstacle;
    if (!habits.isCurrent()) return "the pipe's options have changed since its first use";
    const { loader, checker } = this.current(habits);
    return loader.obstacleIn(type) ?? checker.obstacleIn(type);
  }
}
