import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  Entity,
  EnTT,
  from,
  Integer,
  parse,
  Property,
  Serializable,
  to,
} from 'entt-models';
import { codesFrom, issuesFrom, refusalOf } from '../support/issues';

describe('naming', () => {
  const props = { userID: Integer, htmlURLText: Integer, line2Of: Integer, id: Integer };

  test.each([
    ['snake_case', ['user_id', 'html_url_text', 'line2_of', 'id']],
    ['kebab-case', ['user-id', 'html-url-text', 'line2-of', 'id']],
    ['PascalCase', ['UserID', 'HtmlURLText', 'Line2Of', 'Id']],
    [(name: string) => `x.${name}`, ['x.userID', 'x.htmlURLText', 'x.line2Of', 'x.id']],
  ] as const)('%p spells both directions', (naming, keys) => {
    const json = Object.fromEntries(keys.map((key) => [key, 1]));
    expect(defineModel('Named', props, { naming }).parse(json).serialize()).toEqual(json);
  });

  test('gives way to an alias, and is inherited', () => {
    @Entity({ naming: 'snake_case' })
    class Base extends EnTT {
      @Property(Integer) @Serializable({ alias: 'a.b' }) firstOne!: number;
    }
    class Child extends Base {
      @Property(Integer) secondOne!: number;
    }
    expect(Child.parse({ 'a.b': 1, second_one: 2 }).serialize()).toEqual({ 'a.b': 1, second_one: 2 });
  });

  test('of an unknown kind is misuse', () => {
    expect(() => defineModel('Named', props, { naming: 'SHOUT' as any }).parse({})).toThrow('naming must be');
  });
});

describe('from and to', () => {
  class Contact extends EnTT {
    @Property(String) @from(['address.city', 'town']) @to('place.city') city!: string;
    @Property(String, { optional: true }) @from('k8s\\.io.a\\\\b') @to('place.k8s\\.io') label?: string;
  }

  test('each cover one direction, and dots nest', () => {
    const contact = Contact.parse({ address: { city: 'Oslo' }, 'k8s.io': { 'a\\b': 'x' } });
    expect(contact.serialize()).toEqual({ place: { city: 'Oslo', 'k8s.io': 'x' } });
  });

  test('the first path with a value is taken', () => {
    expect(Contact.parse({ address: { city: 'Oslo' }, town: 'Bergen' }).city).toBe('Oslo');
    expect(Contact.parse({ address: null, town: 'Bergen' }).city).toBe('Bergen');
  });

  test('an issue points to where the value was, or should have been', () => {
    expect(refusalOf(() => Contact.parse({ town: 1 })).message).toContain('town: must be a string');
    expect(issuesFrom(Contact, { address: { City: 'Oslo' } })).toMatchObject([
      { path: ['city'], wirePath: ['address', 'city'], params: { sent: 'City' } },
    ]);
  });

  test('either form can be both read and written', () => {
    const contact = Contact.parse({ place: { city: 'Oslo' } }, { io: 'output' });
    expect(contact.serialize({ io: 'input' })).toEqual({ address: { city: 'Oslo' } });
  });

  test('two fields cannot be written to one place', () => {
    const Clash = defineModel('Clash', { a: { type: String, to: 'b.c' }, b: String });
    expect(() => Clash.parse({ a: '', b: '' }).serialize()).toThrow(
      'Clash.a and b are written to the same place',
    );
  });
});

describe('mappings', () => {
  class Price extends EnTT {
    @Property(Number, { after: 'scale' })
    @from('minor', (minor, price) => minor / price.scale)
    @to('minor', (major, price) => major * price.scale)
    major!: number;
    @Property(Integer) scale = 100;
    @Property([String], { optional: true })
    @Serializable({ deserialize: (text) => text.split(','), serialize: (tags) => tags.join() })
    tags?: string[];
  }

  test('see the instance, with the fields named in after already loaded', () => {
    const json = { minor: 2500, scale: 1000, tags: 'a,b' };
    const price = Price.parse(json);
    expect([price.major, price.tags]).toEqual([2.5, ['a', 'b']]);
    expect(price.serialize('json')).toBe(JSON.stringify(json));
  });

  test('are not called for an absent value', () => {
    expect(Price.parse({ minor: 100 }).serialize()).toEqual({ minor: 100, scale: 100 });
  });

  test('have their result checked, and their failure reported', () => {
    expect(codesFrom(Price, { minor: 'x', tags: 5 })).toEqual(['major: wrongType', 'tags: unreadable']);
  });

  test('one with no inverse is left out of reading output, and is refused in writing input', () => {
    class Shout extends EnTT {
      @Property(String) @from('in', (text) => `${text}!`) first!: string;
      @Property(String) @to('out', (text) => `${text}?`) second!: string;
    }
    const shout = Shout.parse({ first: 'a', out: 'b' }, { io: 'output' });
    expect({ ...shout }).toEqual({ first: 'a', second: 'b' });
    expect(() => shout.serialize({ io: 'input' })).toThrow('The mapping of first would not read back');
  });
});

test('reading the output form first leaves the input form as it was', () => {
  const Tag = defineModel('Tag', { name: { type: String, from: 'sent', to: 'written' } });
  const both = { sent: 'in', written: 'out' };
  expect([Tag.parse(both, { io: 'output' }).name, Tag.parse(both).name]).toEqual(['out', 'in']);
});

test('misuse inside a mapping is not blamed on the input', () => {
  const Tag = defineModel('Tag', {
    name: { type: String, deserialize: (raw: unknown) => parse(5 as any, raw) },
  });
  expect(() => Tag.parse({ name: 'a' })).toThrow(DefinitionError);
});
