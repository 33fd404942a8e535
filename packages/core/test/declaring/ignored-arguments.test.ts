import { expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { testWithAllChecks } from '../support/build';
import { Line } from '../support/order';

// As JavaScript sees it: most of these mistakes do not compile.
const api: any = entt;
const line = () => Line.create({ price: 1 });
const field = (prop: object) => () =>
  api.schemaOf(api.defineModel('Model', { a: { type: String, ...prop } }));
const model = (options: unknown) => () => api.schemaOf(api.defineModel('Model', { a: String }, options));
const fromJson = (a: unknown, vocabulary?: object) => () =>
  api.modelFromJson({ name: 'Model', fields: { a } }, vocabulary);

function expectRefusal(call: () => unknown, words: string) {
  expect(call).toThrow(entt.DefinitionError);
  expect(call).toThrow(words);
}

// prettier-ignore
test.each<[string, () => unknown, string]>([
  ['toJsonSchema', () => api.toJsonSchema(Line, { taget: 'draft-07' }), 'no option "taget"'],
  ['toJsonSchema, with text', () => api.toJsonSchema(Line, 'draft-07'), 'options must be an object'],
  ['standardSchema', () => api.standardSchema(Line, { contxt: 'a' }), 'no option "contxt"'],
  ['its JSON Schema', () => Line['~standard'].jsonSchema.input({ target: 'draft-07', libraryOptions: { pach: true } }), 'no option "pach"'],
  ['clone', () => api.clone(line(), { deep: false }), 'no option "deep"'],
  ['clone, with a bare target', () => api.clone(line(), line()), 'no option'],
  ['changesOf', () => api.changesOf(line(), { exclude: ['price'] }), 'no option "exclude"'],
  ['diff', () => api.diff(line(), line(), { contxt: 'a' }), 'no option "contxt"'],
  ['equals', () => api.equals(line(), line(), { ignore: ['price'] }), 'equals would ignore'],
  ['commit', () => api.commit(line(), 'price'), 'commit would ignore'],
  ['rollback', () => api.rollback(line(), 'price'), 'rollback would ignore'],
  ['watch', () => api.watch(line(), () => {}, { immediate: true }), 'no option "immediate"'],
  ['watch, with a controller', () => api.watch(line(), () => {}, { signal: new AbortController() }), 'must be an AbortSignal'],
  ['dateTime', () => api.dateTime({ assume: 'utc', format: 'unix' }), 'no option "format"'],
  ['unionOf', () => api.unionOf(String, { pick: () => String, tag: 'kind' }), 'no option "tag"'],
  ['unionOf, with a name to pick by', () => api.unionOf(Line, { pick: 'kind' }), 'pick must be a function'],
  ['enumOf', () => api.enumOf('a', 'b'), 'enumOf takes a list'],
  ['enumOf, with two lists', () => api.enumOf(['a'], ['b']), 'enumOf would ignore'],
  ['rule', () => api.rule('odd', () => true, { field: 'a' }), 'no option "field"'],
  ['a built-in rule', () => api.min(1, { each: true }), 'no option "each"'],
  ['a bare message', () => api.min(1, 'is too small'), 'such as { message }'],
  ['a second choice', () => api.oneOf('a', 'b'), 'the options of a rule are an object'],
  ['a moment to be asked for', () => api.before(() => new Date(), { mesage: 'a' }), 'no option "mesage"'],
  ['url', () => api.url({ protocols: ['https'] }), 'no option "protocols"'],
  ['a scheme', () => api.url({ schemes: ['https:'] }), 'names with no colon'],
  ['partial', () => api.partial(Line, ['price']), 'partial would ignore'],
  ['pick', () => api.pick(Line, 'price'), 'must be named in a list'],
  ['Entity, with text', () => api.Entity('users'), "an ORM's Entity is another decorator"],
  ['Entity, not called', () => api.Entity(Line), 'write @Entity()'],
  ['Serializable', () => api.Serializable(false)(class {}.prototype, 'a'), 'options must be an object'],
  ['from', () => api.from('a', 'b')(class {}.prototype, 'a'), "from's map must be a function"],
  ['defineModel', model('snake_case'), 'options must be an object'],
  ['a context', model({ contexts: { new: { omit: ['a'] } } }), 'context "new": there is no option "omit"'],
  ['a context that is a list', model({ contexts: { new: ['a'] } }), 'context "new"'],
  ['an extension', model({ extensions: [{ onCreate() {} }] }), 'no hook "onCreate"'],
  ['an extension, not called', model({ extensions: [() => ({})] }), 'call the function'],
  ['a symbol among the props', () => api.defineModel('Model', { [Symbol('a')]: String }), 'cannot have this name'],
  ['a location', field({ from: { path: 'b', mapp: String } }), 'no option "mapp"'],
  ['a bare context', field({ serialize: 'admin' }), 'serialize must be a boolean, list or function'],
  ['several aliases', field({ alias: ['b', 'c'] }), 'alias must be a string'],
  ['reject', field({ reject: 'throws' }), "reject must be true or 'throw'"],
  ['a vocabulary', fromJson('String', { rule: {} }), 'no option "rule"'],
  ['a rule in JSON', fromJson({ rules: [{ name: 'email', message: 'a' }] }, { rules: api }), 'no option "message"'],
  ['its arguments', fromJson({ rules: [{ name: 'oneOf', args: 'ab' }] }, { rules: api }), 'must be a list'],
])('what would be ignored is refused: %s', (_, call, words) => expectRefusal(call, words));

// prettier-ignore
testWithAllChecks.each<[string, () => unknown, string]>([
  ['a message function', () => api.email({ message: () => 'no' }), 'must be text'],
  ['a handler', field({ handlers: [{ code: 'a', test: () => true, mesage: 'b' }] }), 'no option "mesage"'],
  ['a handler with no test', field({ handlers: [{ code: 'a' }] }), 'needs a code and a test'],
])('what would spoil an issue is refused: %s', (_, call, words) => expectRefusal(call, words));

test('a function still serves as a callback', () => {
  const lines = [line()];
  new Set(lines).forEach(entt.commit);
  expect(lines.map(entt.rollback).map(api.changesOf)).toEqual([{}]);
  expect(lines.map(api.clone)).toEqual(lines);
  expect([Line].map(entt.partial)[0].parse({}).valid).toBe(true);
});

test('an extension may have members of its own, or none', () => {
  expect(model({ extensions: [{}, { count: 0, getCount() {}, created() {} }] })).not.toThrow();
});

test('two Entity decorators on a class add up', () => {
  @entt.Entity({ rules: [() => 'first'] })
  @entt.Entity({ rules: [() => 'second'] })
  class Model extends entt.EnTT {}
  expect(entt.issuesOf(new Model()).map(({ message }) => message)).toEqual(['second', 'first']);
});

test('a method of defineModel may have a symbol for a name', () => {
  const Model = entt.defineModel('Model', {}, { methods: { [Symbol.toPrimitive]: () => 'text' } });
  expect(`${new Model()}`).toBe('text');
});
