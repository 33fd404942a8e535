import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { instanceToPlain } from 'class-transformer';
import { getMetadataStorage } from 'class-validator';
import { parseAsync, serialize, ValidationError } from 'entt-models';

type Class = new () => any;

/** Values that sit on either side of some rule. Each is tried in every field. */
// prettier-ignore
const POOL: unknown[] = [
  undefined, null, '', ' ', 'a', 'ab', 'abc', ' Ab ', 'a,b', 'abcdefgh1A!', 'x'.repeat(40), 'x'.repeat(300), 'true', 'false', '0', '7',
  '1.5', '0x10', 'sales@example.com', ' Sales@Example.com ', 'größe@example.com', 'a@example.c', 'example.com', 'https://example.com/a',
  'http://localhost', '3f2b8c1e-5d4a-4b6c-8e7f-9a0b1c2d3e4f', '3f2b8c1e-5d4a-1b6c-8e7f-9a0b1c2d3e4f', '3f2b8c1e-5d4a-0b6c-0e7f-9a0b1c2d3e4f',
  '2027-01-05', '2027-01-05T10:00:00Z', '2027-04-31', '{"a":1}', 'EUR', 'US', 'en', '#a0b', '192.0.2.1', '+1 202 555 0142', 'DE89370400440532013000',
  -1, 0, 1, 1.5, 1.234, 7, 101, 1e6, true, false, {}, { a: 1 }, [], [null], ['a'], ['a', 'a'], ['ab', 'cd', 'ef', 'gh'], [1], [1, 'a'], [['a']], [{}],
];

export interface Disagreement {
  input: Record<string, unknown>;
  /** The key whose value was changed last. */
  key: string;
  /** Who was asked about the converted class: the pipe and the serializer, the model itself, or its `serialize`. */
  asked: 'pipe' | 'model' | 'writer';
  before: unknown;
  after: unknown;
}

export const REFUSED = 'refused';

/** Data without classes, in which an absent key and an undefined one are the same. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== 'object' || !value) return value;
  if (Object.prototype.toString.call(value) === '[object Date]') return `Date ${+value}`;
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(
    entries.sort(([one], [other]) => (one < other ? -1 : 1)).map(([key, each]) => [key, plain(each)]),
  );
}

/** All that can be seen of class-validator's errors, in their order. */
function pictured(errors: any): unknown {
  if (!Array.isArray(errors)) return 'throws';
  return errors.map(({ property, constraints, children }) => [
    property,
    constraints,
    pictured(children ?? []),
  ]);
}

/** The values, the classes and the order of the keys, and what class-transformer writes. */
function loaded(instance: unknown): unknown {
  const withClass = (_: string, value: any) =>
    value === undefined
      ? '<undefined>'
      : value?.constructor?.prototype === Object.prototype ||
          typeof value !== 'object' ||
          !value ||
          Array.isArray(value)
        ? value
        : { ...value, '<class>': value.constructor.name };
  const written = [undefined, { groups: ['admin'] }, { strategy: 'excludeAll' as const }].map((options) =>
    instanceToPlain(instance, options),
  );
  return JSON.stringify([instance, written], withClass);
}

/** Whether some data has a key, at any depth, that other data lacks. */
function showsMore(one: any, other: any): boolean {
  if ([one, other].some((each) => typeof each !== 'object' || !each || each instanceof Date)) return false;
  return Object.keys(one).some(
    (key) => (one[key] != null && other[key] === undefined) || showsMore(one[key], other[key]),
  );
}

const copy = (input: unknown) => JSON.parse(JSON.stringify(input));

/** A handler may put rows into an instance as they come from a database. */
function leaksOf(Before: Class, After: Class, input: Record<string, unknown>, key: string): Disagreement[] {
  let before: unknown;
  try {
    before = instanceToPlain(Object.assign(new Before(), copy(input)));
  } catch {
    // A transform need not expect a value that was never loaded.
    return [];
  }
  const after = serialize(Object.assign(new After(), copy(input)));
  return showsMore(after, before) ? [{ input, key, asked: 'writer', before, after }] : [];
}

/** Gives the same generated inputs to a class behind Nest's own pipe, and to its conversion: behind that pipe, and as a model. */
export class Differential {
  readonly counts = { accepted: 0, refused: 0 };
  private readonly pipe: ValidationPipe;
  private readonly samples = new Map<Class, Record<string, unknown>>();
  private seed = 1;

  constructor(
    options: ValidationPipeOptions,
    /** The class that `@Type` names on a field. */
    private readonly nestedOf: (type: Class, key: string) => Class | undefined,
    private readonly context?: string,
  ) {
    this.pipe = new ValidationPipe({ ...options, transform: true, exceptionFactory: (errors) => errors });
  }

  async compare(
    Before: Class,
    After: Class,
    { mixed = 50, keys = [] as string[] } = {},
  ): Promise<Disagreement[]> {
    const valid = await this.sampleOf(Before);
    const cases: [string, Record<string, unknown>][] = [
      ['', {}],
      ['sample', valid],
      ['stray', { ...valid, stray: 1 }],
    ];
    const accepted: [string, unknown][] = [];
    for (const key of new Set([...keys, ...this.keysOf(Before)]))
      for (const value of await this.valuesFor(Before, key)) cases.push([key, { ...valid, [key]: value }]);
    const singles = cases.length;
    const found: Disagreement[] = [];
    for (const [index, [key, input]] of cases.entries()) {
      const before = await this.before(Before, input).then(plain, () => REFUSED);
      const [was, is] = await Promise.all(
        [Before, After].map((type) => this.before(type, input).then(loaded).catch(pictured)),
      );
      if (JSON.stringify(was) !== JSON.stringify(is))
        found.push({ input, key, asked: 'pipe', before: was, after: is });
      const after = await parseAsync(After, copy(input), { context: this.context }).then(plain, (error) => {
        if (error instanceof ValidationError) return REFUSED;
        return `throws ${error}`;
      });
      if (before !== REFUSED) found.push(...leaksOf(Before, After, input, key));
      this.counts[before === REFUSED ? 'refused' : 'accepted']++;
      if (JSON.stringify(before) !== JSON.stringify(after))
        found.push({ input, key, asked: 'model', before, after });
      else if (before !== REFUSED && key && typeof input[key] !== 'object') accepted.push([key, input[key]]);
      // Rules that read other fields show only when several fields change at once.
      for (let count = 0; index === singles - 1 && accepted.length && count < mixed; count++) {
        const changes = [1, 2, 3].map(
          () => accepted[(this.seed = (this.seed * 48271) % 2147483647) % accepted.length],
        );
        cases.push([changes[2][0], { ...valid, ...Object.fromEntries(changes) }]);
      }
    }
    return found;
  }

  private before(metatype: Class, input: object): Promise<unknown> {
    return this.pipe.transform(copy(input), { type: 'body', metatype });
  }

  private metadataOf(type: Class) {
    return getMetadataStorage().getTargetValidationMetadatas(type, '', true, false);
  }

  keysOf(type: Class): string[] {
    return [
      ...new Set([
        ...this.metadataOf(type).map(({ propertyName }) => propertyName),
        ...Object.keys(new type()),
      ]),
    ];
  }

  private async valuesFor(type: Class, key: string): Promise<unknown[]> {
    const own = this.metadataOf(type)
      .filter(({ propertyName, name }) => propertyName === key && /^(isIn|isEnum|equals)$/.test(name ?? ''))
      .flatMap(({ constraints: [choices] }) =>
        (typeof choices === 'object' ? Object.values(choices ?? {}) : [choices]).slice(0, 4),
      );
    const nested = this.nestedOf(type, key);
    if (nested) {
      const sample = await this.sampleOf(nested);
      own.push(
        sample,
        { ...sample, stray: 1 },
        { ...sample, secret: 'a' },
        ...this.keysOf(nested)
          .slice(0, 4)
          .map((inner) => ({ ...sample, [inner]: -1.5 })),
      );
    }
    return [...own, ...own.map((value) => [value]), ...POOL];
  }

  /** An input that the original accepts, found by trying values in each field that it complains of. */
  private async sampleOf(type: Class): Promise<Record<string, unknown>> {
    if (this.samples.has(type)) return this.samples.get(type)!;
    const sample: Record<string, unknown> = {};
    this.samples.set(type, sample);
    const faults = (): Promise<string[]> =>
      this.before(type, sample).then(
        () => [],
        (errors) => (Array.isArray(errors) ? errors.map(({ property }) => property) : Object.keys(sample)),
      );
    for (let round = 0; round < 2; round++) {
      for (const key of await faults()) {
        for (const value of await this.valuesFor(type, key)) {
          sample[key] = value;
          if (!(await faults()).includes(key)) break;
        }
      }
    }
    return sample;
  }
}
