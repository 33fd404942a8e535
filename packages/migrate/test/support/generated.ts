import fc from 'fast-check';

// The source of small families of classes, with one field on a line.

const OPTIONS = ['', '', '', "{ message: 'is wrong' }", "{ message: '$property: no' }"];

/** A decorator, with `%` for its options. */
const worded = (options: string[], ...texts: string[]) =>
  fc
    .tuple(fc.constantFrom(...texts), fc.constantFrom(...options))
    .map(([text, own]) => `@${text.replace('%', () => own)}`);

const TEXT = [
  'IsString(%)',
  'IsString(%)',
  'MinLength(2, %)',
  'MaxLength(3, %)',
  'Length(2, 3, %)',
  'IsEmail({}, %)',
  "IsUUID('4', %)",
  'Matches(/^a/i, %)',
  'IsISO8601({}, %)',
  'IsEnum(Size, %)',
  "IsIn(['a', 'ab'], %)",
  "NotEquals('ab', %)",
];
const NUMBER = [
  'IsNumber({}, %)',
  'IsInt(%)',
  'Min(1, %)',
  'Max(7, %)',
  'IsPositive(%)',
  'IsNumber({ maxDecimalPlaces: 1 }, %)',
  'IsEnum(Rank, %)',
];
const LIST = ['IsArray(%)', 'IsArray(%)', 'ArrayNotEmpty(%)', 'ArrayMaxSize(2, %)', 'ArrayUnique(%)'];
const EACH = ['{ each: true }', '{ each: true }', "{ each: true, message: 'has a wrong one' }"];

const some = (decorator: fc.Arbitrary<string>, maxLength: number, minLength = 0) =>
  fc.uniqueArray(decorator, { minLength, maxLength, selector: (text) => text.split('(')[0] });
const maybe = (...texts: string[]) =>
  fc.oneof(
    fc.constant([]),
    fc.constant([]),
    fc.constantFrom(...texts).map((text) => [text]),
  );

const presence = some(
  fc.oneof(
    worded(OPTIONS, 'IsNotEmpty(%)', 'IsDefined(%)'),
    fc.constantFrom(
      '@IsOptional()',
      '@IsOptional()',
      '@Allow()',
      '@ValidateIf((_, value) => value !== undefined)',
      '@ValidateIf((_, value) => value !== null)',
      '@ValidateIf((all) => all.b !== 7)',
    ),
  ),
  2,
);
const access = fc.oneof(
  { arbitrary: fc.constant([]), weight: 5 },
  fc
    .constantFrom(
      '@Expose()',
      "@Expose({ groups: ['admin'] })",
      '@Expose({ toClassOnly: true })',
      '@Exclude({ toPlainOnly: true })',
      '@Exclude()',
    )
    .map((text) => [text]),
);
const trimming = maybe(
  "@Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))",
  '@Transform(({ value }) => [value], { toPlainOnly: true })',
  '@Shouted()',
);

const KINDS: [type: string, ...decorators: fc.Arbitrary<readonly string[]>[]][] = [
  ['string', some(worded(OPTIONS, ...TEXT), 3), trimming],
  ['string', some(worded(OPTIONS, ...TEXT), 2)],
  ['number', some(worded(OPTIONS, ...NUMBER), 3), maybe('@Type(() => Number)')],
  ['boolean', some(worded(OPTIONS, 'IsBoolean(%)'), 1), maybe("@Transform(({ value }) => value === 'true')")],
  ['Date', some(worded(OPTIONS, 'IsDate(%)'), 1), maybe('@Type(() => Date)')],
  ['string[]', some(worded(OPTIONS, ...LIST), 2), some(worded(EACH, ...TEXT), 2)],
  [
    'number[]',
    some(worded(OPTIONS, ...LIST), 2),
    some(worded(EACH, ...NUMBER), 2),
    maybe('@Type(() => Number)'),
  ],
  [
    'Part',
    some(worded(OPTIONS, 'IsObject(%)'), 1),
    fc.subarray(['@ValidateNested()', '@Type(() => Part)'], { minLength: 1 }),
  ],
  ['Part', some(worded(OPTIONS, 'IsObject(%)'), 1), fc.constant(['@ValidateNested()', '@Type(() => Part)'])],
  [
    'Part[]',
    some(worded(OPTIONS, ...LIST), 2),
    worded(['', ...EACH], 'ValidateNested(%)').map((text) => [text, '@Type(() => Part)']),
  ],
];

function field(name: string, [type, ...parts]: (typeof KINDS)[number]) {
  return fc
    .tuple(presence, access, ...parts)
    .chain((lists) => fc.shuffledSubarray(lists.flat(), { minLength: lists.flat().length }))
    .map((decorators) => {
      const needsRule = name === 'b' ? !/@(Is|Validate)/.test(decorators.join()) : !decorators.length;
      return `  ${[...decorators, ...(needsRule ? ['@Allow()'] : [])].join(' ')} ${name}: ${type};`;
    });
}

const BASES = [
  '%',
  'PartialType(%)',
  'PartialType(%, { skipNullProperties: false })',
  "PickType(%, ['a'])",
  "IntersectionType(OmitType(%, ['b']), Part)",
  'IntersectionType(%, Twin#)',
  'IntersectionType(Twin#, %)',
];

/** Two classes, and one that is made from them and may declare a field again. `#` is the number of the family. */
const family = fc
  .tuple(fc.constantFrom(...KINDS), fc.constantFrom(...KINDS))
  .chain(([one, other]) =>
    fc
      .tuple(
        field('a', one),
        field('b', other),
        fc.constantFrom(...BASES),
        fc.option(field('a', one), { freq: 2 }),
        field('a', one),
      )
      .map(
        ([a, b, base, again, twin]) =>
          `class Twin# {${twin} }\nexport class Parent# {\n${a}\n${b}\n}\nexport class Child# extends ${base.replace('%', 'Parent#')} {\n${again ?? ''}\n}`,
      ),
  );

export function generatedClasses(seed: number, count: number): string {
  const families = fc
    .sample(family, { seed, numRuns: count, unbiased: true })
    .map((text, at) => text.replaceAll('#', `${at}`));
  const checks = new Set(families.join().match(/(?<=@)\w+/g));
  ['Type', 'Transform', 'Expose', 'Exclude', 'Shouted', 'IsString', 'Allow'].forEach((name) =>
    checks.delete(name),
  );
  return `import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsString, ${[...checks].join(', ')} } from 'class-validator';
enum Size { Small = 'a', Large = 'abc' }
enum Rank { Low = 1, High = 7 }
const Shouted = () => Transform(({ value }) => (typeof value === 'string' ? value.toUpperCase() : value));
class Part {
  @Expose() @IsString() sku: string;
  @Exclude({ toPlainOnly: true }) @Allow() secret: string;
}
${families.join('\n')}
`;
}
