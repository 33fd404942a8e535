import { expect, test } from '@jest/globals';
import { parse, toQuery } from 'entt-models';
import { api, generated, generateFrom, integer, object, ref, text } from '../support/generate';

const json = (schema: object) => ({ content: { 'application/json': { schema } } });
const ids = { type: 'array', items: integer };
const namesOf = (models: object) => Object.keys(models).sort().join(' ');

const shop = api(
  {
    Pet: object({ id: { ...integer, readOnly: true }, owner: ref('Owner') }),
    Owner: object({ name: text }),
    Toy: object({ name: text }),
  },
  {
    '/pets': {
      get: {
        operationId: 'pets/list',
        parameters: [
          { name: 'per_page', in: 'query', required: true, schema: integer },
          { name: 'ids', in: 'query', explode: false, schema: ids },
          { name: 'X-Trace-Id', in: 'header', schema: text },
        ],
        responses: {
          200: json({ type: 'array', items: ref('Pet') }),
          404: json(object({ reason: text })),
          500: json(ref('Owner')),
        },
      },
      post: {
        operationId: 'pets/add',
        requestBody: json(ref('Pet')),
        responses: { 201: json({ ...object({ id: integer }), nullable: true }) },
      },
    },
    '/toys/{id}': {
      parameters: [{ name: 'id', in: 'path', required: true, schema: integer }],
      delete: { responses: { 204: {} } },
    },
  },
);

test('an operation has a type for each part of its request, and for its responses', () => {
  const { models } = generated(shop);
  expect(namesOf(models)).toBe(
    'DeleteToysByIdPath Owner Pet PetsAddBody PetsAddResponse PetsAddResponseValue ' +
      'PetsListHeaders PetsListQuery PetsListResponse PetsListResponse404 Toy',
  );
  const query = models.PetsListQuery.parse(new URLSearchParams('per_page=5&ids=1,2'), { source: 'query' });
  expect({ ...query }).toEqual({ perPage: 5, ids: [1, 2] });
  expect(models.PetsListHeaders.parse({ 'x-trace-id': 'a' }).xTraceId).toBe('a');
  expect(parse(models.PetsListResponse, [{ id: 1, owner: { name: 'Ada' } }])).toEqual([
    expect.any(models.Pet),
  ]);
  expect(parse(models.PetsAddResponse, null)).toBe(null);
});

test('a read-only key is required, unless its class is sent in a request too', () => {
  const pet = { owner: { name: 'Ada' } };
  const read = generated(shop, '--operation', 'pets/list');
  expect(read.models.Pet.safeParse(pet).ok).toBe(false);
  const sent = generated(shop);
  expect(sent.models.Pet.safeParse(pet).ok).toBe(true);
  expect(sent.warned).toContain('that a response has this read-only key');
});

test.each([
  [['--schema', 'Pet'], 'Owner Pet'],
  [['--operation', 'DELETE /toys/{id}', '--schema', 'T*'], 'DeleteToysByIdPath Toy'],
  [['--operation', '*/add'], 'Owner Pet PetsAddBody PetsAddResponse PetsAddResponseValue'],
])('%j selects %s', (args, names) => {
  expect(namesOf(generated(shop, ...args).models)).toBe(names);
});

test('a name that selects nothing is refused, with the likely ones', () => {
  expect(generateFrom({ 'api.json': shop }, '--operation', 'petsList')).toEqual({
    code: 2,
    printed: '',
    warned: 'No operation is named "petsList". Some that there are: pets/list\n',
  });
});

test('Swagger 2.0 has its schemas on the parameters and the responses', () => {
  const parameters = [
    { name: 'ids', in: 'query', required: true, collectionFormat: 'pipes', ...ids },
    { name: 'pet', in: 'body', schema: { $ref: '#/definitions/Pet' } },
  ];
  const { models } = generated({
    swagger: '2.0',
    definitions: { Pet: object({ name: { ...text, 'x-nullable': true } }) },
    paths: { '/pets': { put: { parameters, responses: { 200: { schema: ids } } } } },
  });
  expect(models.PutPetsQuery.parse({ ids: '1|2' }, { source: 'query' }).ids).toEqual([1, 2]);
  expect(models.PutPetsBody.parse({ name: null })).toBeInstanceOf(models.Pet);
  expect(() => parse(models.PutPetsResponse, ['1'])).toThrow('must be an integer');
});

test("a schema that has the name of its operation's response is declared once", () => {
  const paths = {
    '/login': { post: { operationId: 'login', responses: { 200: json(ref('LoginResponse')) } } },
  };
  expect(namesOf(generated(api({ LoginResponse: object({ token: text }) }, paths)).models)).toBe(
    'LoginResponse',
  );
});

test('an object in a query is spelt as its style says, or is marked', () => {
  const schema = object({ page: integer });
  const parameters = [
    { name: 'pageable', in: 'query', required: true, schema: ref('Pageable') },
    { name: 'deep', in: 'query', style: 'deepObject', explode: true, schema },
    { name: 'where', in: 'query', ...json(schema) },
    { name: 'pairs', in: 'query', explode: false, schema },
  ];
  const { models, warned } = generated(
    api({ Pageable: schema }, { '/': { get: { operationId: 'find', parameters } } }),
  );
  const query = models.FindQuery.create({ page: 1, deep: { page: 2 }, where: { page: 3 } });
  expect(decodeURIComponent(String(toQuery(query)))).toBe('page=1&deep[page]=2&where={"page":3}');
  expect(warned).toMatch(/the style of this object.*\n.*parameters\/3\n$/);
});
