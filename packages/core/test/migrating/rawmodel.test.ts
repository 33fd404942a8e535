import { expect } from '@jest/globals';
// prettier-ignore
import {
  coerced, commit, defineModel, fake, flatten, handle, isChanged, minLength, modelFromJson, present, reset, rollback,
  rule, validateAsync,
} from 'entt-models';
import { buildSchema, graphql } from 'graphql';
import { brief, codesFrom } from '../support/issues';
import { rows } from './guide';

const Book = defineModel('Book', {
  title: { type: String, default: 'Untitled', empty: '', fake: () => 'Sample' },
});
const Shelf = defineModel('Shelf', { books: { type: [Book], default: [] } });

rows('Rawmodel', {
  'Preset values'() {
    const book = fake(Book);
    const titles = [book.title, reset(book, 'empty').title, reset(book).title, reset(book, 'fake').title];
    expect(titles).toEqual(['Sample', '', 'Untitled', 'Sample']);
    const blank = defineModel('Model', { name: { empty: 'none' }, unset: {} }).parse({ name: '' });
    expect([blank.name, blank.unset]).toEqual(['', undefined]);
  },
  'Getters and setters'() {
    const model = new (defineModel('Model', {
      name: { get: (name) => `<${name}>`, set: (name) => name.trim() },
    }))();
    model.name = ' a ';
    expect([model.name, model.serialize()]).toEqual(['<a>', { name: 'a' }]);
  },
  'Hidden fields'() {
    const Model = defineModel('Model', {
      unlisted: { enumerable: false },
      hidden: { enumerable: false, serialize: false, deserialize: false, default: 'own' },
    });
    const model = Model.parse({ unlisted: 1, hidden: 'sent' });
    expect([Object.keys(model), model.hidden, model.serialize()]).toEqual([[], 'own', { unlisted: 1 }]);
  },
  Parsers() {
    const model = new (defineModel('Model', {
      sizes: { type: [Number], cast: true },
      size: { type: Number, cast: true },
    }))();
    Object.assign(model, { sizes: '8', size: '12abc' });
    expect([model.sizes, model.size, Object.keys(model.errors)]).toEqual([[8], '12abc', ['size']]);
    const Model = defineModel('Model', {
      assigned: { type: Number, cast: true, optional: true },
      loaded: { type: coerced(Number), optional: true },
      own: { set: (text) => parseInt(text) },
    });
    expect(codesFrom(Model, { assigned: '8', loaded: '12abc' })).toEqual([
      'assigned: wrongType',
      'loaded: wrongType',
    ]);
    expect(Model.parse({ loaded: '8', own: '12abc' }).serialize()).toEqual({ loaded: 8, own: 12 });
  },
  Strategies() {
    const Model = defineModel('Model', { role: { serialize: ['admin'], deserialize: ['admin'] } });
    const model = Model.parse({ role: 'owner' }, { context: 'admin' });
    expect([model.serialize({ context: 'admin' }), model.serialize()]).toEqual([{ role: 'owner' }, {}]);
    expect(Model.parse({ role: 'owner' }).role).toBeUndefined();
    const props = { role: { serialize: ['admin'] }, name: {} };
    const written = (options = {}) =>
      defineModel('Model', props, options).parse({ role: 1, name: 2 }).serialize({ context: 'admin' });
    expect([written(), written({ contexts: { admin: { include: ['role'] } } })]).toEqual([
      { role: 1, name: 2 },
      { role: 1 },
    ]);
  },
  Flattening() {
    expect(flatten(Shelf.parse({ books: [{}] }))[1]).toMatchObject({
      path: ['books', 0, 'title'],
      value: 'Untitled',
      field: { name: 'title' },
    });
    const model = defineModel('Model', { sizes: [Number], pin: { serialize: false } }).parse({
      sizes: [8],
      pin: 1,
    });
    expect(flatten(model).map(({ path }) => path)).toEqual([['sizes'], ['pin']]);
    const user = defineModel('User', { role: { serialize: ['admin'] } }).parse({ role: 'owner' });
    expect(flatten(user).map(({ path }) => path)).toEqual([['role']]);
    expect([user.serialize(), user.serialize({ context: 'admin' })]).toEqual([{}, { role: 'owner' }]);
  },
  'Dirty tracking'() {
    const shelf = Shelf.parse({ books: [{}] });
    expect([isChanged(new Shelf()), isChanged(shelf), isChanged(commit(shelf))]).toEqual([
      false,
      true,
      false,
    ]);
    shelf.books[0].title = 'Edited';
    expect([isChanged(shelf), rollback(shelf).books[0].title]).toEqual([true, 'Untitled']);
  },
  async Validators() {
    const Model = defineModel('Model', {
      name: { rules: rule(422, async (name, _, { services }) => !services.includes(name)) },
    });
    const call = validateAsync([Model.cast({ name: 'root' })], { services: ['root'] });
    await expect(call).rejects.toMatchObject({ issues: [{ code: 422, path: [0, 'name'] }] });
    const Strict = defineModel('Strict', {
      name: { rules: [rule(1, () => false), rule(2, () => {}), rule(3, () => false)] },
    });
    expect(codesFrom(Strict, { name: 'a' })).toEqual(['name: 1', 'name: 3']);
  },
  'Missing values'() {
    const Model = defineModel('Model', {
      skipped: { rules: rule(422, (value) => !!value) },
      refused: { rules: present({ code: 422 }) },
    });
    for (const input of [{}, { skipped: null, refused: null }])
      expect(codesFrom(Model, input)).toEqual(['refused: 422']);
  },
  Handlers() {
    const model = new (defineModel('Model', {
      name: { handlers: [{ code: 409, test: (error) => error.code === 11000 }] },
    }))();
    expect(brief(handle(model, { code: 11000 }))).toEqual(['name: 409']);
    expect(() => handle(model, new Error('Timed out'))).toThrow('Timed out');
  },
  'JSON definitions'() {
    const name = { type: 'String', default: { $value: 'guest' }, rules: [{ name: 'minLength', args: [2] }] };
    const Model = modelFromJson(
      { name: 'Model', fields: { name } },
      { rules: { minLength }, values: { guest: () => 'Guest' } },
    );
    expect([new Model().name, codesFrom(Model, { name: 'a' })]).toEqual(['Guest', ['name: isTooShort']]);
  },
  async GraphQL() {
    const schema = buildSchema('type Query { title: String }');
    expect(await graphql({ schema, source: '{ title }', rootValue: new Book() })).toEqual({
      data: { title: 'Untitled' },
    });
  },
});
