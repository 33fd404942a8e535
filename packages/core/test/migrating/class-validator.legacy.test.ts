import 'reflect-metadata';
import { expect } from '@jest/globals';
import * as ct from 'class-transformer';
import * as cv from 'class-validator';
// prettier-ignore
import {
  defineModel, each, email, Entity, EnTT, enumOf, Integer, issuesOf, min, minLength, parse, present, Property, rule, serialize, Validate,
  when,
} from 'entt-models';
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

rows('class-validator and class-transformer', {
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
