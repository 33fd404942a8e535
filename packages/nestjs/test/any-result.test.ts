import { describe, expect, test } from '@jest/globals';
import { Controller, Get, Sse } from '@nestjs/common';
import {
  create,
  DateOnly,
  Integer,
  mapOf,
  Property,
  recordOf,
  Serializable,
  setOf,
  tupleOf,
  unionOf,
} from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import fc from 'fast-check';
import { Readable } from 'node:stream';
import { of } from 'rxjs';
import { ATTACHMENTS, useServer } from './support/app';

const CASES = Number(process.env.FUZZ_CASES ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

/** It is only ever under a key that is hidden or not declared. */
const SECRET = 'hunter2';

class View {
  @Property(String, { optional: true }) name?: string;
  @Property(Integer, { optional: true }) count?: number;
  @Property(DateOnly, { optional: true }) day?: Date;
  @Property(unionOf(String, [Number]), { optional: true }) either?: string | number[];
  @Property(setOf(String), { optional: true }) tags?: Set<string>;
  @Property(() => View, { optional: true }) child?: View;
  @Property([() => View], { optional: true }) children?: View[];
  @Property(tupleOf(String, () => View), { optional: true }) pair?: [string, View];
  @Property(recordOf([() => View]), { optional: true }) groups?: Record<string, View[]>;
  @Property(mapOf([() => View]), { optional: true }) index?: Map<string, View[]>;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) password?: string;
}

class Wider extends View {
  @Property(String, { optional: true }) token?: string;
}

class Other {
  @Property(String, { optional: true }) token?: string;
}

async function* yielding(item: unknown) {
  yield item;
}

/** The ways in which an object may pass for something else. Each takes a row that has secrets. */
const GUISES: ((row: object) => unknown)[] = [
  (row) => row,
  (row) => Object.assign(Object.create(null), row),
  (row) => Object.assign(new (class Entity {})(), row),
  ...[View, Wider, Other].map((model) => (row: object) => Object.assign(create(model, {}), row)),
  (row) => ({ ...row, toJSON: () => row }),
  (row) => ({ toJSON: () => [row] }),
  ...['pipe', 'getStream', 'arrayBuffer', 'getReader'].map((name) => (row: object) => ({
    ...row,
    [name]() {},
  })),
  ...['Blob', 'Response', 'ArrayBuffer'].map((tag) => (row: object) => ({
    ...row,
    [Symbol.toStringTag]: tag,
  })),
  (row) => ({ ...row, [Symbol.asyncIterator]: () => yielding(row) }),
  (row) => ({ ...row, then: (resolve: (value: unknown) => void) => resolve(row) }),
  (row) => Object.assign(new Error('failed'), row),
  (row) => Object.assign(new Blob([]), row),
  (row) => Object.assign(new Date(0), row),
  (row) => Object.assign(new Uint8Array(1), row),
  (row) => Object.assign(() => {}, { toJSON: () => row }),
  (row) => Object.assign([], { toJSON: () => row }),
  (row) => Promise.resolve(row),
  (row) => of(row),
  (row) => yielding(row),
  (row) => Readable.from([row]),
];

/** Each value is made anew for its request, as a stream can be read only once. */
type Make = () => unknown;

const { result: results } = fc.letrec<{ result: Make; value: Make }>((tie) => {
  const FIELDS = ['name', 'count', 'day', 'either', 'tags', 'child', 'children', 'pair', 'groups', 'index'];
  const fields = fc.dictionary(fc.constantFrom(...FIELDS), tie('value'), { maxKeys: 2 });
  const holders = fc.constantFrom<(item: unknown) => unknown>(
    (item) => [item],
    (item) => ['a', item],
    (item) => new Set([item]),
    (item) => ({ name: [item] }),
    (item) => new Map([['name', [item]]]),
  );
  return {
    result: fc.tuple(fields, fc.nat(GUISES.length - 1)).map(([makers, guise]) => () => {
      const values = Object.entries(makers).map(([name, make]) => [name, make()]);
      return GUISES[guise]!({ ...Object.fromEntries(values), password: { SECRET }, token: { SECRET } });
    }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<unknown>('text', 1, null, new Date(0)).map((value) => () => value),
      tie('result'),
      fc.tuple(holders, tie('result')).map(
        ([hold, make]) =>
          () =>
            hold(make()),
      ),
    ),
  };
});

let make: Make;

@Controller()
class Anything {
  @Get('one') @Returns(View) one() {
    return make();
  }
  @Get('list') @Returns([View]) list() {
    return [make()];
  }
  @Sse('events') @Returns(View) events() {
    return of({ data: make() });
  }
}

describe.each(ATTACHMENTS)('whatever a handler returns, %s', (_name, setup) => {
  const server = useServer('express', { controllers: [Anything], ...setup });

  test('nothing outside the declared type reaches the response', async () => {
    let answered = 0;
    const property = fc.asyncProperty(
      results,
      fc.constantFrom('/one', '/list', '/events'),
      async (next, path) => {
        make = next;
        const { status, text } = await server.get(path);
        expect(text).not.toMatch(new RegExp(`${SECRET}|password|token`));
        if (status === 200 && text.includes('{')) answered++;
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: CASES });
    // A server that refused everything would pass the property too.
    expect(answered).toBeGreaterThan(CASES / 10);
  });
});
