import { expect } from '@jest/globals';
import { defineModel, Entity, EnTT, enumOf, min, Property, recordOf, ValidationError } from 'entt-models';
import { codesFrom } from '../support/issues';
import { rows } from './guide';

rows('entityJS', {
  'Values, lists and maps'() {
    const Partner = defineModel('Partner', {});
    const samples = [
      [String, 'a'],
      [Number, 1],
      [Boolean, true],
      [Date, '1970-01-01T00:00:00.000Z'],
      [Partner, {}],
    ] as const;
    for (const [type, value] of samples) {
      const Model = defineModel('Model', { one: type, list: [type], map: recordOf(type) });
      const wire = { one: value, list: [value], map: { key: value } };
      expect(Model.parse(wire).serialize()).toEqual(wire);
      expect(codesFrom(Model, { one: [], list: [[]], map: { key: [] } })).toEqual([
        'one: wrongType',
        'list.0: wrongType',
        'map.key: wrongType',
      ]);
    }
  },
  Loading() {
    const Visit = defineModel('Visit', { at: Date });
    expect([Visit.parse({ at: '1970-01-01' }).at, codesFrom(Visit, { at: 0 })]).toEqual([
      new Date(0),
      ['at: wrongType'],
    ]);
  },
  Enums() {
    expect(codesFrom([enumOf(['backend', 'frontend'])], ['backend', 'sales'])).toEqual(['1: wrongType']);
  },
  Defaults() {
    expect(defineModel('Model', { name: { type: String, default: 'Guest' } }).parse({}).name).toBe('Guest');
  },
  Validation() {
    const model = defineModel('Model', { age: { type: Number, rules: min(10), reject: 'throw' } }).parse({
      age: 12,
    });
    expect(() => (model.age = 9)).toThrow(ValidationError);
    expect(model.age).toBe(12);
    const lax = Object.assign(defineModel('Model', { age: Number }).parse({ age: 12 }), { age: 'old' });
    expect([lax.age, lax.valid]).toEqual(['old', false]);
  },
  'Display values'() {
    const model = defineModel('Model', { name: { type: String, get: (name) => `**${name}**` } }).parse({
      name: 'Acme',
    });
    expect([model.name, model.serialize()]).toEqual(['**Acme**', { name: 'Acme' }]);
  },
  Unions() {
    @Entity({ subtypes: () => [Backend, Frontend] })
    abstract class Role extends EnTT {}
    class Backend extends Role {
      @Property(String) database!: string;
    }
    class Frontend extends Role {
      @Property(String) view!: string;
    }
    @Entity({ subtypes: () => [Free, Paid] })
    abstract class Plan extends EnTT {}
    class Free extends Plan {
      @Property(enumOf(['free'])) kind!: 'free';
    }
    class Paid extends Plan {
      @Property(enumOf(['paid'])) kind!: 'paid';
    }
    expect([Role.parse({ view: 'Vue' }).constructor, Plan.parse({ kind: 'paid' }).constructor]).toEqual([
      Frontend,
      Paid,
    ]);
    expect(codesFrom(Plan, { kind: 'trial' })).toEqual(['kind: unknownSubtype']);
  },
});
