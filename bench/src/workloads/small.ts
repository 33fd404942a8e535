import assert from 'node:assert/strict';
import { variations } from '../checks/variations.ts';
import { ours } from '../contenders.ts';
import { type Small, smallInputs, smallShape, smallValues } from '../data/small.ts';
import { overTheWire } from '../data/wire.ts';
import { load } from '../libraries/load.ts';
import { timeEach } from '../measure/time.ts';
import { oneModel } from './parse.ts';
import type { Workload } from './workload.ts';

const parsing: Workload = {
  id: 'small',
  title: 'Parse a small object with one nested object',
  description:
    "It has the fields of moltar's typescript-runtime-type-benchmarks: seven, and three in the nested object, with no rules.",
  contenders: [...ours, 'entt-released', 'hand', 'zod-compiled', 'typia', 'sury', 'arktype', 'valibot'],
  ...oneModel('small', smallShape, smallInputs),
};

const asking: Workload = {
  id: 'small-is',
  title: 'Say whether the small object is valid',
  description: 'Every timed input is valid, so each field is looked at. Unknown keys are allowed.',
  // The last release has no `is`.
  contenders: [...ours, 'zod-compiled', 'typia', 'sury', 'arktype', 'valibot', 'ajv'],
  async verify() {
    const { is } = await load('small');
    // Often enough that a library which compiles late gives these answers from its compiled code too.
    for (const input of smallInputs(16))
      for (const { change, valid, make } of variations(smallShape, input))
        assert.equal(is(overTheWire([make()])[0]), valid, `misjudged ${change}`);
  },
  async measure(milliseconds) {
    const { is } = await load('small');
    const inputs = smallInputs(256);
    for (const input of inputs) assert.equal(is(input), true, 'refused a valid input');
    assert.deepEqual(inputs, smallInputs(256), 'the input was modified');
    return { gaps: [], nanoseconds: await timeEach(is, inputs, milliseconds) };
  },
};

/** Each contender writes what its own parser gave. Returns those objects. */
async function checkWrites(values: Small[]): Promise<unknown[]> {
  const { parse, stringify } = await load('small');
  const objects = values.map((value) => parse(value));
  for (const [index, object] of objects.entries()) {
    // Through UTF-8, which loses half a surrogate pair unless it was escaped.
    assert.deepEqual(JSON.parse(Buffer.from(stringify(object)).toString()), values[index]);
  }
  return objects;
}

const awkwardTexts = ['', 'a "quote"', 'back\\slash', 'two\nlines', '\u0000\u001f', 'žluť 😀', 'half \ud83d'];

const writing: Workload = {
  id: 'small-stringify',
  title: 'Write the small object as JSON text',
  description:
    'entt-models writes an instance, and the others write the same data from plain objects. ' +
    'The time includes making the text one piece in memory, as sending it would.',
  contenders: [...ours, 'entt-released', 'json', 'typia', 'sury'],
  async verify() {
    const values = smallValues(256).map((value, index) => {
      const text = awkwardTexts[index % awkwardTexts.length];
      const deeplyNested = { ...value.deeplyNested, foo: text };
      return { ...value, string: text, longString: value.longString + text, deeplyNested };
    });
    await checkWrites(values);
  },
  async measure(milliseconds) {
    const { stringify } = await load('small');
    const objects = await checkWrites(smallValues(256));
    // V8 joins strings by linking them, and copies the pieces together when a character is first read.
    const write = (object: unknown): number => {
      const text = stringify(object);
      return text.charCodeAt(text.length >> 1);
    };
    return { gaps: [], nanoseconds: await timeEach(write, objects, milliseconds) };
  },
};

export const smallWorkloads: Workload[] = [parsing, asking, writing];
