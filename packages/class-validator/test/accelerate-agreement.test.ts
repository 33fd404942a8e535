import { afterEach, expect, test } from '@jest/globals';
import { HttpException, type ArgumentMetadata, type ValidationPipe } from '@nestjs/common';
import { getMetadataStorage, useContainer } from 'class-validator';
import { accelerate } from 'entt-models/bridge';
import fc from 'fast-check';
import { build, calls, classSpecs, CONTAINERS, keyOf } from './support/generated-classes';
import { dice, inputFor, pipeOptions } from './support/generated-inputs';
import { pipeFor, subclasses } from './support/generated-pipes';

// FUZZ_CASES=20000 tries that many inputs. FUZZ_SEED=7 tries other ones.

const CASES = Number(process.env.FUZZ_CASES ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const INPUTS_PER_CLASS = 6;

/** All that can be seen of a value: classes, the order of keys, undefined keys, gaps, and which objects are shared. */
function picture(value: any, seen: unknown[]): unknown {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return value;
  if (seen.includes(value)) return `object ${seen.indexOf(value)} again`;
  seen.push(value);
  const kind = Object.getPrototypeOf(value)?.constructor.name;
  if (value instanceof Date || Buffer.isBuffer(value)) return [kind, JSON.stringify(value)];
  const items = value instanceof Map || value instanceof Set ? picture([...value], seen) : [];
  const keys = Object.getOwnPropertyNames(value);
  return [kind, items, ...keys.map((key) => [key, picture(value[key], seen)])];
}

async function outcomeOf(pipe: ValidationPipe, input: unknown, metadata: ArgumentMetadata) {
  calls.length = 0;
  const seen: unknown[] = [];
  const answer = await pipe.transform(input, metadata).then(
    (value) => ({ status: 200, value }),
    (error) =>
      error instanceof HttpException
        ? { status: error.getStatus(), value: error.getResponse() }
        : { status: 500, value: error.name },
  );
  // After a throw, a constraint may still be at work.
  if (answer.status === 500) await new Promise(setImmediate);
  return { ...answer, value: picture(answer.value, seen), input: picture(input, seen), calls: [...calls] };
}

const storage: any = getMetadataStorage();

// Only class-validator's own run groups the records, so this counts the objects that it was asked about.
let slowChecks = 0;
const { groupByPropertyName } = storage;
storage.groupByPropertyName = (records: unknown) => (slowChecks++, groupByPropertyName(records));
afterEach(() => void delete storage.groupByPropertyName);

const cases = fc.record({
  specs: classSpecs,
  options: pipeOptions,
  subclass: subclasses,
  container: keyOf(CONTAINERS),
  source: fc.constantFrom<ArgumentMetadata['type']>('body', 'body', 'body', 'query', 'param', 'custom'),
  inputs: fc.array(dice, { minLength: INPUTS_PER_CLASS, maxLength: INPUTS_PER_CLASS }),
});

test('an accelerated pipe gives the same answer by the same calls, and leaves the input in the same state', async () => {
  const counts = { all: 0, accepted: 0, fast: 0, refused: 0 };
  const property = fc.asyncProperty(
    cases,
    async ({ specs, options, subclass, container, source, inputs }) => {
      // The package goes through every class that it knows, for each object.
      storage.validationMetadatas.clear();
      const root = build(specs);
      Reflect.apply(useContainer, undefined, CONTAINERS[container]);
      const metatype = options.expectedType ? Object : root.type;
      const pipe = pipeFor(subclass, options, root.type);
      const twin = accelerate(pipeFor(subclass, options, root.type));
      await twin.explain();
      for (const [index, choices] of inputs.entries()) {
        // Some of the subclasses go by `data`.
        const metadata = { type: source, metatype, data: [undefined, 'x', 'y'][index % 3] };
        const expected = await outcomeOf(pipe, inputFor(root, choices), metadata);
        const before = slowChecks;
        const actual = await outcomeOf(twin, inputFor(root, choices), metadata);
        if (fc.stringify(actual) !== fc.stringify(expected))
          throw new Error(
            `On ${fc.stringify(inputFor(root, choices))}\npipe: ${fc.stringify(expected)}\ntwin: ${fc.stringify(actual)}`,
          );
        // Most of the subclasses must be left to themselves, so they would say nothing about the fast path.
        if (subclass || (source === 'custom' && !options.validateCustomDecorators)) continue;
        counts.all++;
        if (expected.status === 200) counts.accepted++;
        if (expected.status === 200 && slowChecks === before) counts.fast++;
        if (expected.status >= 400 && expected.status < 500) counts.refused++;
      }
    },
  );
  await fc.assert(property, { numRuns: Math.ceil(CASES / INPUTS_PER_CLASS), seed: SEED });

  expect(counts.accepted / counts.all).toBeGreaterThan(0.4);
  expect(counts.refused / counts.all).toBeGreaterThan(0.2);
  expect(counts.fast / counts.accepted).toBeGreaterThan(0.6);
});
