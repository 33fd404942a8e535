import 'reflect-metadata';
import { expect } from '@jest/globals';
import * as ct from 'class-transformer';
import * as cv from 'class-validator';
// prettier-ignore
import {
  check, dateTime, defineModel, each, email, Entity, EnTT, enumOf, Integer, issuesOf, maxLength, min, minLength, parse, present, Property, rule, serialize, Validate,
  url, uuid, when, coerced, delimited, ip, isoDate, isoDateTime, multipleOf, normalized, trim, unique,
} from 'entt-models';
import validator from 'validator';
import { brief, codesFrom } from '../support/issues';
import { rows } from './guide';

// Each row runs the real packages beside ours, so that what the guide says of them is tested too.

/** Their class with one field, `a`. */
function theirs(...decorators: PropertyDecorator[]) {
  class Dto {
    declare a: any;
  }
  for (const decorate of decorators) decorate(Dto.prototype, 'a');
  return Dto;
}

const ours = (a: any, options = {}) => defineModel('Model', { a }, options) as any;

function failing(Dto: ct.ClassConstructor<object>, input: object, options?: cv.ValidatorOptions) {
  return cv.validateSync(ct.plainToInstance(Dto, input), options).map(({ property }) => property);
}

/** Of some values, those that their decorator lets through, and those that our type or rule does. */
function accepted(decorator: PropertyDecorator, spec: Parameters<typeof check>[1], values: unknown[]) {
  return {
    theirs: values.filter((a) => failing(theirs(decorator), { a }).length === 0),
    ours: values.filter((value) => check(value, spec).length === 0),
  };
}

rows('Writing models by hand', {
  Loading() {
    expect(ct.plainToInstance(theirs(cv.IsString()), { a: 1 }).a).toBe(1);
    expect(() => parse(ours(String), { a: 1 })).toThrow('a: must be a string');
    expect(brief(issuesOf(ours(String).cast({ a: 1 })))).toEqual(['a: wrongType']);
  },
  'Types and rules'() {
    expect(cv.validateSync(ct.plainToInstance(theirs(cv.IsInt(), cv.Min(1)), { a: 'secret' }))).toMatchObject(
      [{ value: 'secret', constraints: { isInt: expect.any(String), min: expect.any(String) } }],
    );
    const result = ours({ type: Integer, rules: min(1) }).safeParse({ a: 'secret' });
    expect(brief(result.issues)).toEqual(['a: wrongType']);
    expect(JSON.stringify(result)).not.toContain('secret');
    expect(accepted(cv.IsInt(), Integer, [2 ** 60])).toEqual({ theirs: [2 ** 60], ours: [] });
  },
  'Empty values'() {
    expect(accepted(cv.IsNotEmpty(), minLength(1), ['', ' '])).toEqual({ theirs: [' '], ours: [' '] });
    expect(accepted(cv.IsNotEmpty(), present(), ['', ' ', []])).toEqual({ theirs: [' ', []], ours: [] });
  },
  Length() {
    const heart = '\u2764\ufe0f';
    expect(accepted(cv.MaxLength(1), maxLength(1), ['🐛', heart])).toEqual({
      theirs: ['🐛', heart],
      ours: ['🐛'],
    });
  },
  'E-mail addresses'() {
    const theirsOnly = ['größe@example.com', 'a@bücher.example', '"a b"@example.com'];
    const oursOnly = ['a@example.c', `${'a'.repeat(65)}@example.com`];
    expect(accepted(cv.IsEmail(), email(), [...theirsOnly, ...oursOnly])).toEqual({
      theirs: theirsOnly,
      ours: oursOnly,
    });
    expect(accepted(cv.IsEmail(), email({ international: true }), theirsOnly).ours).toEqual(
      theirsOnly.slice(0, 2),
    );
  },
  URLs() {
    const [bare, ftp, inner, local] = [
      'example.com',
      'ftp://example.com',
      'http://10.0.0.1',
      'http://localhost',
    ];
    const lax = url({ schemes: ['http', 'https', 'ftp'], allowLocal: true });
    expect(accepted(cv.IsUrl(), lax, [bare, ftp, inner, local])).toEqual({
      theirs: [bare, ftp, inner],
      ours: [ftp, inner, local],
    });
    expect(accepted(cv.IsUrl(), url(), [bare, ftp, inner, local]).ours).toEqual([]);
    expect(check(bare, url({ requireScheme: false }))).toEqual([]);
  },
  UUIDs() {
    const odd = '12345678-1234-0234-1234-123456789012';
    expect(accepted(cv.IsUUID(), uuid(), [odd, 'a'])).toEqual({ theirs: [], ours: [odd] });
    const v4 = '12345678-1234-4234-8234-123456789012';
    expect(accepted(cv.IsUUID(4), uuid({ version: 4 }), [odd, v4])).toEqual({ theirs: [v4], ours: [v4] });
  },
  'Optional fields'() {
    expect(failing(theirs(cv.IsOptional(), cv.IsString()), { a: null })).toEqual([]);
    expect(codesFrom([ours({ type: String, optional: true })], [{}, { a: null }])).toEqual([
      '1.a: cantBeNull',
    ]);
  },
  'Nested models'() {
    expect(
      failing(
        theirs(
          cv.ValidateNested(),
          ct.Type(() => theirs(cv.IsString())),
        ),
        { a: [] },
      ),
    ).toEqual([]);
    expect(codesFrom([ours(ours(String))], [{ a: [] }, {}, { a: { a: 1 } }])).toEqual([
      '0.a: wrongType',
      '1.a: required',
      '2.a.a: wrongType',
    ]);
    expect(failing(theirs(cv.ValidateNested()), {})).toEqual([]);
  },
  Lists() {
    const input = { a: ['sales@example.com', 'x'] };
    expect(failing(theirs(cv.IsArray(), cv.IsEmail({}, { each: true })), input)).toEqual(['a']);
    expect(codesFrom(ours({ type: [String], rules: each(email()) }), input)).toEqual(['a.1: invalidEmail']);
  },
  Dates() {
    expect(
      failing(
        theirs(
          ct.Type(() => Date),
          cv.IsDate(),
        ),
        { a: '2027-04-31' },
      ),
    ).toEqual([]);
    expect(codesFrom(ours(Date), { a: '2027-04-31' })).toEqual(['a: wrongType']);
    expect([
      failing(
        theirs(
          ct.Type(() => Date),
          cv.IsDate(),
        ),
        { a: 0 },
      ),
      codesFrom(ours(Date), { a: 0 }),
    ]).toEqual([[], ['a: wrongType']]);
  },
  'Date text'() {
    const texts = ['2027-01-05T10:00', '2027', '2027-W01-1'];
    expect(texts.filter((text) => cv.isDateString(text))).toEqual(texts);
    expect(codesFrom([Date], texts)).toEqual(['0: wrongType', '1: wrongType', '2: wrongType']);
    expect(parse(dateTime({ assume: 'utc' }), texts[0])).toEqual(new Date('2027-01-05T10:00Z'));
    expect([check('2027-01-05', isoDate()), check('2027-01-05T10:00:00Z', isoDateTime())]).toEqual([[], []]);
  },
  'Query strings'() {
    class Query {
      @cv.IsBoolean() a!: boolean;
    }
    expect(ct.plainToInstance(Query, { a: 'false' }, { enableImplicitConversion: true }).a).toBe(true);
    expect(ours(Boolean).parse({ a: 'false' }, { source: 'query' }).a).toBe(false);
  },
  'Unknown keys'() {
    const input = { a: '', b: 1 };
    expect([{ ...ct.plainToInstance(theirs(), input) }, { ...ours(String).parse(input) }]).toEqual([
      input,
      { a: '' },
    ]);
    expect(failing(theirs(cv.IsString()), input, { whitelist: true, forbidNonWhitelisted: true })).toEqual([
      'b',
    ]);
    expect(codesFrom(ours(String), input, { unknownKeys: 'reject' })).toEqual(['b: unknownKey']);
  },
  'Names and mappings'() {
    const trim = ct.Transform(({ value }) => value.trim(), { toClassOnly: true });
    expect(ct.plainToInstance(theirs(ct.Expose({ name: 'b' }), trim), { b: ' x ' }).a).toBe('x');
    const Model = ours({ type: String, alias: 'b', deserialize: (value: string) => value.trim() });
    expect([Model.parse({ b: ' x ' }).a, codesFrom(Model, { b: 5 })]).toEqual(['x', ['a: unreadable']]);
  },
  Conversions() {
    const Trimmed = theirs(ct.Transform(({ value }) => value?.trim()));
    expect(parse(normalized(String, trim), ' a ')).toBe(ct.plainToInstance(Trimmed, { a: ' a ' }).a);
    expect(() => ct.plainToInstance(Trimmed, { a: 1 })).toThrow(TypeError);
    expect(codesFrom(normalized(String, trim), 1)).toEqual([': wrongType']);
    expect(parse(delimited(String), 'a,b', { source: 'query' })).toEqual(['a', 'b']);
    expect(parse(coerced(Number), '7')).toBe(7);
  },
  'Repeats and steps'() {
    expect(
      accepted(cv.ArrayUnique(), unique(), [
        [1, 1],
        [1, 2],
        [{}, {}],
      ]),
    ).toEqual({
      theirs: [
        [1, 2],
        [{}, {}],
      ],
      ours: [[1, 2]],
    });
    expect(accepted(cv.IsDivisibleBy(3), multipleOf(3), [9, 10])).toEqual({ theirs: [9], ours: [9] });
    expect(accepted(cv.IsNumber({ maxDecimalPlaces: 2 }), multipleOf(0.01), [0.07, 0.075])).toEqual({
      theirs: [0.07],
      ours: [0.07],
    });
  },
  'Other formats'() {
    expect(accepted(cv.IsIP(), ip(), ['::1', 'fe80::1%eth0', '1.2'])).toEqual({
      theirs: ['::1', 'fe80::1%eth0'],
      ours: ['::1'],
    });
    const iban = rule('invalidIBAN', (text: string) => validator.isIBAN(text));
    const good = 'DE89370400440532013000';
    expect(accepted(cv.IsIBAN(), iban, [good, `${good}0`])).toEqual({ theirs: [good], ours: [good] });
  },
  'Hidden fields'() {
    const dto = ct.plainToInstance(theirs(ct.Exclude({ toPlainOnly: true })), { a: 'secret' });
    expect([ct.instanceToPlain(dto), JSON.stringify(dto)]).toEqual([{}, '{"a":"secret"}']);
    const model = ours({ type: String, serialize: false }).parse({ a: 'secret' });
    expect([serialize(model), JSON.stringify(model)]).toEqual([{}, '{}']);
  },
  Groups() {
    const Dto = theirs(cv.MinLength(2));
    cv.IsOptional({ groups: ['edit'] })(Dto.prototype, 'b');
    expect(failing(Dto, { a: 'x' }, { groups: ['edit'] })).toEqual([]);
    const Model = ours({ type: String, rules: minLength(2) }, { contexts: { edit: { optional: ['a'] } } });
    expect(codesFrom([Model], [{}, { a: 'x' }], { context: 'edit' })).toEqual(['1.a: isTooShort']);
  },
  Conditions() {
    expect(
      failing(
        theirs(
          cv.ValidateIf((dto) => dto.b),
          cv.IsString(),
        ),
        { a: 5 },
      ),
    ).toEqual([]);
    const a = { type: String, optional: true, rules: when((_, model) => model.b, present()) };
    const Model = defineModel('Model', { a, b: Boolean });
    expect(codesFrom([Model], [{ b: true }, { b: false }, { a: 5, b: false }])).toEqual([
      '0.a: cantBeEmpty',
      '2.a: wrongType',
    ]);
  },
  async 'Async rules'() {
    @cv.ValidatorConstraint({ async: true })
    class Free {
      validate = async () => false;
    }
    expect(failing(theirs(cv.Validate(Free)), { a: 1 })).toEqual([]);
    const Model = ours({ rules: rule('taken', async (_, __, { services }) => services.isFree) });
    expect(() => Model.parse({ a: 1 })).toThrow('has an async rule');
    await expect(Model.parseAsync({ a: 1 }, { services: { isFree: false } })).rejects.toMatchObject({
      issues: [{ code: 'taken' }],
    });
  },
  'Partial input'() {
    class Dto {
      @cv.IsBoolean() enabled = true;
    }
    class Model extends EnTT {
      @Property(Boolean) enabled = true;
      @Property(String) @Validate(minLength(1)) label!: string;
    }
    expect([{ ...ct.plainToInstance(Dto, {}) }, Model.parsePatch({})]).toEqual([{ enabled: true }, {}]);
    expect(failing(theirs(cv.IsString()), { a: null }, { skipMissingProperties: true })).toEqual([]);
    expect(() => Model.parsePatch({ label: null })).toThrow('label: must not be null');
  },
  Subtypes() {
    @Entity({ subtypes: () => [Card] })
    class Payment extends EnTT {}
    class Card extends Payment {
      @Property(enumOf(['card'])) kind!: 'card';
    }
    const Photo = theirs();
    const discriminator = { property: 'kind', subTypes: [{ name: 'photo', value: Photo }] };
    const { a } = ct.plainToInstance(theirs(ct.Type(() => Object, { discriminator })), {
      a: { kind: 'photo' },
    });
    expect([a.constructor, a.kind]).toEqual([Photo, undefined]);
    const card = Payment.parse({ kind: 'card' });
    expect([card.constructor, card.serialize()]).toEqual([Card, { kind: 'card' }]);
  },
});
