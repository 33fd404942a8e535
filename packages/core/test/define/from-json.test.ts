import { expect, test } from '@jest/globals';
// prettier-ignore
import {
  DefinitionError, fake, handle, minLength, modelFromJson, present, rule, type JsonDefinition, type Vocabulary,
} from 'entt-models';
import { brief, codesFrom } from '../support/issues';
import { Line } from '../support/order';

const vocabulary: Vocabulary = {
  types: { Line },
  rules: { minLength, present, shallow: () => rule('deep', (topic) => topic.replies.length < 2) },
  handlers: { unique: { code: 'taken', test: (error) => error.code === '23505' } },
  values: { epoch: () => new Date(0) },
};

const definition: JsonDefinition = {
  name: 'Topic',
  naming: 'snake_case',
  unknownKeys: 'reject',
  fields: {
    title: {
      type: 'String',
      rules: ['present', { name: 'minLength', args: [3] }],
      handlers: ['unique'],
      fake: 'Sample',
    },
    openedAt: { type: 'Date', default: { $value: 'epoch' } },
    replies: { type: ['Topic'], default: [] },
    line: { type: 'Line', optional: true },
    owner: { type: { name: 'Owner', fields: { id: 'Integer', roles: ['String'] } }, optional: true },
  },
  rules: ['shallow'],
  contexts: { draft: { rules: { title: ['present'] } } },
};
const Topic = modelFromJson(JSON.parse(JSON.stringify(definition)), vocabulary);

test('names stand for types: built in, from the vocabulary, nested, and the model itself', () => {
  const topic = Topic.parse({
    title: 'Rates',
    replies: [{ title: 'Re: Rates' }],
    line: { price: 1 },
    owner: { id: 1, roles: [] },
  });
  expect([topic.replies[0].constructor, topic.line.constructor, topic.owner.constructor.name]).toEqual([
    Topic,
    Line,
    'Owner',
  ]);
});

test('names stand for rules, on fields, on the whole model and in contexts', () => {
  const reply = { title: 'Yes' };
  expect(codesFrom(Topic, { title: '', replies: [reply, reply], other: 1 })).toEqual([
    'title: cantBeEmpty',
    'title: isTooShort',
    'other: unknownKey',
    ': deep',
  ]);
  expect(codesFrom(Topic, { title: 'a' }, { context: 'draft' })).toEqual([]);
});

test('defaults and fakes are constants or named values', () => {
  expect(fake(Topic).serialize()).toEqual({
    title: 'Sample',
    opened_at: '1970-01-01T00:00:00.000Z',
    replies: [],
  });
  expect(new Topic().replies).not.toBe(new Topic().replies);
});

test('names stand for handlers', () => {
  expect(brief(handle(fake(Topic), { code: '23505' }))).toEqual(['title: taken']);
});

test.each<[unknown, string]>([
  [null, 'a definition needs a name and fields'],
  [{ name: 'M' }, 'a definition needs a name and fields'],
  [{ name: 'M', fields: { a: 'Text' } }, 'M.a: the vocabulary has no "Text" among its types'],
  [{ name: 'M', fields: { a: 'constructor' } }, 'no "constructor" among its types'],
  [{ name: 'M', fields: { a: { rules: ['toString'] } } }, 'no "toString" among its rules'],
  [{ name: 'M', fields: { a: { rules: [{ name: 'minLength', args: ['3'] }] } } }, 'M.a: a length must be'],
  [{ name: 'M', fields: { a: { default: { $value: 'now' } } } }, 'no "now" among its values'],
  [{ name: 'M', fields: { a: { type: 'String', optinal: true } } }, 'M.a: there is no option "optinal"'],
  [{ name: 'M', fields: { a: { type: '' } } }, 'no "" among its types'],
  [{ name: 'M', fields: {}, methods: { toJSON: 1 } }, 'M: there is no option "methods"'],
  [JSON.parse('{"name":"M","fields":{"__proto__":"String"}}'), 'a field cannot have this name'],
])('the definition %j is refused', (broken, words) => {
  const use = () => modelFromJson(broken as JsonDefinition, vocabulary).parse({});
  expect(use).toThrow(DefinitionError);
  expect(use).toThrow(words);
});
