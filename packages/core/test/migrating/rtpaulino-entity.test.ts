import { expect } from '@jest/globals';
import { defineModel, equals, min, nullable, parse, Property, serialize, Unknown } from 'entt-models';
import { codesFrom } from '../support/issues';
import { rows } from './guide';

class Tag {
  @Property(String, { equals: (a, b) => a.toLowerCase() === b.toLowerCase() }) text!: string;
}

const holding = (a: any) => defineModel('Model', { a }) as any;

rows('@rtpaulino/entity', {
  'Plain classes'() {
    const tag = parse(Tag, { text: 'a' });
    expect([tag.constructor, serialize(tag)]).toEqual([Tag, { text: 'a' }]);
    expect(() => parse(holding({ type: Number, rules: min(1) }), { a: 0 })).toThrow('a: must be at least 1');
  },
  Scalars() {
    const Model = defineModel('Model', { s: String, n: Number, b: Boolean, d: Date, i: BigInt });
    const wire = { s: '', n: 1, b: true, d: '1970-01-01T00:00:00.000Z', i: '9007199254740993' };
    expect(Model.parse(wire)).toMatchObject({ d: new Date(0), i: 9007199254740993n });
    expect(Model.parse(wire).serialize()).toEqual(wire);
    expect(codesFrom(Model, { ...wire, d: '2027-01-05T10:00', i: '0x10' })).toEqual([
      'd: wrongType',
      'i: wrongType',
    ]);
  },
  'Nesting and lists'() {
    expect(holding(() => Tag).parse({ a: { text: '' } }).a).toBeInstanceOf(Tag);
    expect(holding([Tag]).parse({ a: [{ text: '' }] }).a[0]).toBeInstanceOf(Tag);
  },
  'Optional fields'() {
    expect(codesFrom([holding({ type: String, optional: true, nullable: true })], [{}, { a: null }])).toEqual(
      [],
    );
    expect(codesFrom([holding({ type: String, optional: true })], [{}, { a: null }])).toEqual([
      '1.a: cantBeNull',
    ]);
  },
  'Null elements'() {
    expect(holding([nullable(String)]).parse({ a: ['a', null] }).a).toEqual(['a', null]);
    expect(codesFrom(holding([nullable(String)]), { a: [undefined] })).toEqual(['a.0: required']);
  },
  'Pass-through values'() {
    const a = { any: [1, { thing: null }] };
    const model = holding(Unknown).parse({ a });
    expect(model.serialize()).toEqual({ a });
    expect(model.a).not.toBe(a);
    expect([Unknown, { type: Unknown, optional: true }].map((prop) => codesFrom(holding(prop), {}))).toEqual([
      ['a: required'],
      [],
    ]);
  },
  'Missing or null'() {
    expect(codesFrom([Tag], [{}, { text: null }])).toEqual(['0.text: required', '1.text: cantBeNull']);
    expect(codesFrom(holding({ type: Number, default: 1 }), { a: null })).toEqual(['a: cantBeNull']);
  },
  Equality() {
    const [a, upper, b] = parse([Tag], [{ text: 'a' }, { text: 'A' }, { text: 'b' }]);
    expect([equals(a, upper), equals(a, b)]).toEqual([true, false]);
  },
  'Bad declarations'() {
    expect(() => holding(WeakMap)).toThrow('Model.a: WeakMap is not a model or a supported type');
    expect(() => holding({ to: 'b', serialize: false })).toThrow(/Model\.a: .* contradict each other/);
  },
});
