import { Transform } from 'class-transformer';
import { Validator } from 'class-validator';
import { lineageOf, type Class, type Loose } from '../../shared';
import type { TransformerOptions } from '../peers/transformer';
import type { ValidatorOptions } from '../peers/validator';
import { DEFAULTS } from './keys';

// What is known of Nest's `ValidationPipe`, and the proof that a given pipe is like that.

export interface Metadata {
  readonly type: string;
  readonly metatype?: Loose;
}

/** The members of the pipe, most of which are protected. */
export interface StockPipe {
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

/** What a pipe was seen to do. */
export interface Habits {
  /** Why no class is compiled. */
  obstacle: string | undefined;
  /** What it gives to class-validator. */
  options: ValidatorOptions;
  /** Whether it closes the gaps of lists in an instance, and not only in the input. */
  closesGaps: boolean;
  /** Whether, without `transform`, it gives the input itself and no plain copy. Versions differ in that. */
  givesInput: boolean;
  /** Whether its options are as they were. A subclass may choose the groups for each request. */
  isCurrent(): boolean;
}

/** The methods that take part in accepting a value. A subclass may override any other. */
const DECIDING =
  /^(transform|validate|toEmptyIfNil|stripProtoKeys|closeArrayGaps|isPrimitive|isBinary|findNestedBinaryValues|toNestedBinaryError|hasValidationRules)$/;
const OTHERS =
  /^(constructor|load(Validator|Transformer)|toValidate|transformPrimitive|createExceptionFactory)$|Error|Constraints/;

class Empty {}

class Probe {
  declare readonly field: { obj: unknown; options: unknown } | undefined;
}
Transform(({ obj, options }) => ({ obj, options }), { toClassOnly: true })(Probe.prototype, 'field');

/** Puts a probe through the pipe. It may have been given other packages, or have found other copies of them. */
export async function habitsOf(pipe: StockPipe): Promise<Habits> {
  const [validates, transforms] = [likenessTo(pipe.validatorOptions), likenessTo(pipe.transformOptions)];
  const isCurrent = (): boolean => validates(pipe.validatorOptions) && transforms(pipe.transformOptions);
  const habits: Habits = {
    obstacle: obstacleIn(pipe),
    options: {},
    closesGaps: false,
    givesInput: false,
    isCurrent,
  };
  if (habits.obstacle) return habits;
  const input = { field: 1 };
  let other: string | undefined = 'transformer';
  const answer = await standIn(pipe, {
    isTransformEnabled: false,
    // Another request may change the pipe's own while the probe waits.
    validatorOptions: { ...pipe.validatorOptions },
    transformOptions: undefined,
    closeArrayGaps: (value) => void (habits.closesGaps ||= value instanceof Probe),
    validate({ field }: Probe, options) {
      if (field?.obj !== input || JSON.stringify(field.options) !== JSON.stringify(DEFAULTS)) return [];
      other = 'validator';
      habits.options = options;
      return validateBy(pipe, options, () => (other = undefined));
    },
  })
    .transform(input, { type: 'body', metatype: Probe })
    .catch(() => undefined);
  habits.givesInput = answer === input;
  if (other) habits.obstacle = `the pipe uses another class-${other} than the bridge does`;
  else if (!answer) habits.obstacle = 'the pipe refuses an object that has no fault';
  return habits;
}

/** Gives a test of whether options hold what these hold now, down to the items of their lists. */
function likenessTo(original: Loose, isOption = false): (value: Loose) => boolean {
  if (isOption ? !Array.isArray(original) : !original) return (value) => value === original;
  const keys: string[] = [];
  for (const key in original) keys.push(key);
  const tests = keys.map((key) => likenessTo(original[key], true));
  return (value) => {
    let index = 0;
    for (const key in value) if (key !== keys[index] || !tests[index++]!(value[key])) return false;
    return index === keys.length && typeof value === 'object' && value !== null;
  };
}

/** All copies share their records, so only the call itself shows that ours gets the question and gives the answer. */
function validateBy(pipe: StockPipe, options: object, onOurs: () => void): unknown {
  const { validate } = Validator.prototype;
  const [object, ours] = [new Empty(), Promise.resolve([])];
  Validator.prototype.validate = (...args: unknown[]) =>
    args[0] === object && args[1] === options ? ours : Promise.resolve([]);
  try {
    const answer = pipe.validate(object, options);
    if (answer === ours) onOurs();
    return answer;
  } finally {
    Validator.prototype.validate = validate;
  }
}

/** Throws what the pipe does for these errors. */
export async function refuse(pipe: StockPipe, errors: unknown[], metadata: Metadata): Promise<never> {
  await standIn(pipe, { validate: () => errors }).transform({}, { ...metadata, metatype: Empty });
  // No known version gets here, and no other may turn a refusal into a value.
  throw await pipe.exceptionFactory(errors);
}

function standIn(pipe: StockPipe, members: Partial<StockPipe>): StockPipe {
  const usual: Partial<StockPipe> = {
    expectedType: undefined,
    toValidate: () => true,
    exceptionFactory: (errors) => pipe.exceptionFactory(errors),
  };
  return Object.assign(Object.create(pipe) as StockPipe, usual, members);
}

function obstacleIn(pipe: StockPipe): string | undefined {
  const links = [pipe, ...lineageOf(pipe.constructor).map(({ prototype }) => prototype as object)];
  const [stock, ...others] = links.reverse().map((link) => Object.getOwnPropertyNames(link));
  const overridden = others.flat().find((name) => DECIDING.test(name));
  if (overridden) return `the pipe has a ${overridden} method of its own`;
  const unknown = stock!.find((name) => !DECIDING.test(name) && !OTHERS.test(name));
  return unknown && `this version of ValidationPipe has a step that the bridge does not know: ${unknown}`;
}
