import fc from 'fast-check';
import { NAMES, SCALARS, someOf, sparse, seldom, type Built } from './generated-classes';

const flag = (times: number) => someOf(times, true, true, true, false);

/** Every option of the pipe that is plain data, and a name for the two that are not. */
export const pipeOptions = sparse({
  transform: fc.constantFrom(true, true, false, undefined),
  whitelist: flag(2),
  forbidNonWhitelisted: flag(5),
  forbidUnknownValues: flag(6),
  skipMissingProperties: flag(6),
  skipNullProperties: flag(8),
  skipUndefinedProperties: flag(8),
  stopAtFirstError: flag(5),
  groups: someOf<string[]>(5, ['x'], ['y', 'z'], []),
  strictGroups: flag(6),
  always: flag(6),
  dismissDefaultMessages: flag(12),
  disableErrorMessages: flag(16),
  enableDebugMessages: flag(16),
  validationError: someOf<object>(6, { target: true }, { value: false }, { target: false, value: true }),
  errorHttpStatusCode: someOf(8, 422),
  errorFormat: someOf(8, 'grouped'),
  maxErrorMessagesLength: someOf(12, 30),
  validateCustomDecorators: flag(4),
  expectedType: someOf(12, 'the class'),
  exceptionFactory: someOf(3, 'whole errors'),
  transformOptions: seldom(
    2,
    sparse({
      enableImplicitConversion: flag(2),
      excludeExtraneousValues: flag(8),
      exposeDefaultValues: flag(4),
      exposeUnsetFields: someOf(3, false, false, true),
      enableCircularCheck: flag(8),
      excludePrefixes: someOf<string[]>(6, ['_'], ['a', 'k'], []),
      groups: someOf<string[]>(4, ['x'], ['y'], []),
      version: someOf(4, 0, 1, 2, 3),
      strategy: someOf(10, 'excludeAll', 'exposeAll'),
      ignoreDecorators: flag(30),
      targetMaps: someOf<unknown[]>(30, []),
    }),
  ),
});

/** The choices that make one input. Zeros make a good one, so that a case shrinks towards that. */
export const dice = fc.array(fc.noBias(fc.nat(9999)), { minLength: 40, maxLength: 40 });

const ODD_KEYS = [
  'extra',
  '_x',
  '0',
  '3',
  '',
  'kind',
  'alias',
  'length',
  'then',
  'toString',
  'hasOwnProperty',
];
const REMOVED_KEYS = ['__proto__', 'constructor', 'prototype'];

const junk = (): unknown[] => [
  ...[null, undefined, '', ' abc ', 'xy', '7', 'false', 0, -1, 1.5, NaN, true],
  ...[[], [null], ['abc', 7], [[{}]], [{ kind: 'kind1' }], {}, { a: 'abc' }, { 0: 'abc', 2: 'xy' }],
  ...[new Date(7), Buffer.from('ab'), new Set(['abc']), Object.assign([], { 1: 'abc' })],
];

/** An input for a class. The same choices give an equal input that shares no object. */
export function inputFor(root: Built, choices: number[]): unknown {
  let turn = 0;
  const roll = (sides: number) => choices[turn++ % choices.length]! % sides;
  const pick = <T>(values: T[]) => values[roll(values.length)]!;
  const oneIn = (times: number) => roll(times) === times - 1;
  const put = (object: object, key: string, value: unknown) =>
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });

  function valueFor({ spec, inner }: Built['fields'][number]): unknown {
    const one = () => {
      if (oneIn(24)) return pick(junk());
      if (!inner.length) return JSON.parse(JSON.stringify(pick<unknown>(SCALARS[spec.scalar].good)));
      if (!/tag/i.test(spec.nested!.by)) return objectFor(inner[0]!);
      const index = roll(3);
      return put(objectFor(inner[index % 2]!), 'kind', `kind${index}`);
    };
    if (oneIn(20)) return pick([...junk(), one(), [one()]]);
    if (spec.holder === 'one') return one();
    const items = Array.from({ length: pick([1, 2, 0]) }, one);
    return spec.holder === 'map' ? { ...items } : items;
  }

  function objectFor({ fields }: Built): object {
    const object = oneIn(10) ? Object.create(null) : {};
    for (const field of oneIn(3) ? [...fields].reverse() : fields) {
      const { name, expose, condition } = field.spec;
      if (!oneIn(condition ? 4 : 16)) put(object, (!oneIn(5) && expose?.name) || name, valueFor(field));
    }
    if (oneIn(5)) put(object, pick(oneIn(8) ? REMOVED_KEYS : [...ODD_KEYS, ...NAMES]), pick(junk()));
    return object;
  }

  return oneIn(20) ? pick([...junk(), [objectFor(root)]]) : objectFor(root);
}
