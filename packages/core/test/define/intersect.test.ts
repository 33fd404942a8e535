import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  clone, DefinitionError, defineModel, Entity, EnTT, enumOf, Integer, intersect, maxLength, min, minLength, omit, partial, pick,
  Property, recordOf, rule, Validate, type PropertyOptions, type WireOptions,
} from 'entt-models';
import { codesFrom } from '../support/issues';

@Entity({ naming: 'snake_case', rules: [rule('tooFar', (page) => page.page * page.pageSize <= 1000)] })
class Paging extends EnTT {
  @Property(Integer) @Validate(min(1)) page = 1;
  @Property(Integer) pageSize = 20;
  #first = 1;
  @Property(Integer) get offset() {
    return (this.page - this.#first) * this.pageSize;
  }
}

class Filter extends EnTT {
  @Property(String) @Validate(minLength(2)) searchText!: string;
  wildcard = '%';
  like() {
    return this.searchText + this.wildcard;
  }
}

const having = (name: string, field: object) => defineModel(name, { value: { type: String, ...field } });

describe('an intersection', () => {
  const Search = intersect(Filter, Paging);

  test('has the fields, wire names, defaults, getters and methods of each source', () => {
    const search = Search.parse({ searchText: 'rope', page: 3 });
    expect(search.serialize()).toEqual({ searchText: 'rope', page: 3, page_size: 20, offset: 40 });
    expect(search.like()).toBe('rope%');
    expect(Object.keys(search).sort()).toEqual(['page', 'pageSize', 'searchText']);
    expect(clone(new Search({ searchText: 'rope' })).offset).toBe(0);
    expect(Search.name).toBe('FilterAndPaging');
  });

  test('has the rules of each source', () => {
    expect(codesFrom(Search, { searchText: 'r', page: 0 })).toEqual([
      'searchText: isTooShort',
      'page: notGreaterThanOrEqualTo',
    ]);
    expect(codesFrom(Search, { searchText: 'rope', page: 51 })).toEqual([': tooFar']);
  });

  test('can be extended and derived from', () => {
    class Sorted extends Search {
      @Property(String) sort = 'id';
    }
    expect(Sorted.parse({ searchText: 'rope', page_size: 5 })).toMatchObject({ sort: 'id', pageSize: 5 });
    expect(partial(Search).parse({ page_size: 5 }).serialize()).toEqual({ page_size: 5 });
  });

  test('joins parts of one class, which have its getters and #private fields in common', () => {
    class Price extends EnTT {
      @Property(Number) net!: number;
      @Property(Number) count!: number;
      #rate = 2;
      get gross() {
        return this.net * this.#rate;
      }
    }
    const Joined = intersect(pick(Price, ['net']), partial(omit(Price, ['net'])));
    expect(Joined.parse({ net: 4 })).toHaveProperty('gross', 8);
    expect(codesFrom(Joined, {})).toEqual(['net: required']);
  });

  test('runs a rule once, though two sources inherit it', () => {
    class Left extends Paging {}
    class Right extends Paging {}
    expect(codesFrom(intersect(Left, Right), { page: 0 })).toEqual(['page: notGreaterThanOrEqualTo']);
    expect(codesFrom(intersect(Left, Right), { page: 51 })).toEqual([': tooFar']);
  });

  test('rejects unknown keys if any source does, and knows the keys of all', () => {
    const Strict = intersect(Filter, defineModel('Id', { id: Integer }, { unknownKeys: 'reject' }));
    expect(codesFrom(Strict, { id: 1, searchText: 'ab', other: 1 })).toEqual(['other: unknownKey']);
  });

  test('applies a context to the fields of the source that has it', () => {
    const contexts = { brief: { include: ['id'], rules: { id: min(5) } } };
    const Joined = intersect(defineModel('Item', { id: Integer, cost: Number }, { contexts }), Filter);
    const joined = Joined.parse({ id: 1, cost: 2, searchText: 'ab' });
    expect(joined.serialize({ context: 'brief' })).toEqual({ id: 1, searchText: 'ab' });
    expect(codesFrom(Joined, { id: 1 }, { context: 'brief' })).toEqual([
      'id: notGreaterThanOrEqualTo',
      'searchText: required',
    ]);
  });
});

describe('a field that two sources have', () => {
  test('must suit both', () => {
    const loose = having('A', { optional: true, nullable: true, rules: minLength(2) });
    const Both = intersect(having('B', { rules: maxLength(3) }), loose);
    expect([undefined, null, 'a', 'ab', 'abcd'].map((value) => codesFrom(Both, { value }).join())).toEqual([
      'value: required',
      'value: cantBeNull',
      'value: isTooShort',
      '',
      'value: isTooLong',
    ]);
  });

  test('stays hidden if one hides it', () => {
    const Both = intersect(having('A', { serialize: false }), having('B', {}));
    expect(Both.parse({ value: 'secret' }).serialize()).toEqual({});
  });

  test('takes the last default', () => {
    const Later = defineModel('Later', { page: { type: Integer, default: 7 } });
    expect(intersect(Paging, Later).parse({}).page).toBe(7);
    expect(intersect(Later, Paging).parse({}).page).toBe(1);
  });

  test('may have a type that is written out twice', () => {
    const [one, other] = [
      ['a', 'b'],
      ['b', 'a'],
    ].map((values) => having('A', { type: recordOf([enumOf(values)]) }));
    expect(codesFrom(intersect(one, other), { value: { key: ['a'] } })).toEqual([]);
  });

  test.each<[string, PropertyOptions & WireOptions & { type?: unknown }, object]>([
    ['type', {}, { type: Number }],
    ['type', { type: [enumOf(['a'])] }, { type: [enumOf(['a', 'b'])] }],
    ['type', { type: Paging }, { type: Filter }],
    ['wire name', { alias: 'other' }, {}],
    ['serialize option', { serialize: false }, { serialize: ['admin'] }],
    ['set option', { set: (text) => text.trim() }, { set: String }],
  ])('is refused if they differ in its %s', (clash, one, other) => {
    const join = () => intersect(having('A', one), having('B', other));
    expect(join).toThrow(DefinitionError);
    expect(join).toThrow(`AAndB.value: A and B differ in its ${clash}`);
  });
});

describe('intersect refuses', () => {
  test('two methods of one name, and a field beside an undecorated one', () => {
    const Other = defineModel('Other', {}, { methods: { like: () => '' } });
    expect(() => intersect(Filter, Other)).toThrow('Filter and Other define "like" in different ways');
    expect(() => intersect(Filter, defineModel('Other', { wildcard: String }))).toThrow('"wildcard"');
  });

  test('two sources with #private fields', () => {
    class Counter extends EnTT {
      #count = 0;
      next() {
        return ++this.#count;
      }
    }
    expect(() => intersect(Paging, Counter)).toThrow('Paging and Counter both have #private');
  });

  test('a single model, and what is no model', () => {
    // @ts-expect-error: it needs two
    expect(() => intersect(Paging)).toThrow('two or more models');
    expect(() => intersect(Paging, class Plain {})).toThrow('Plain is not a model class');
  });
});
