import assert from 'node:assert/strict';
import { type ContenderId, ours } from '../contenders.ts';
import { useOtherModels } from '../crowd.ts';
import { type Flat, flatInputs } from '../data/flat.ts';
import { load } from '../libraries/load.ts';
import { retained } from '../measure/memory.ts';
import { timePass } from '../measure/time.ts';
import type { Workload } from './workload.ts';

// These operations take a nanosecond or so. Each has its own loop, as a call around it would drown the difference.

const contenders: ContenderId[] = [...ours, 'plain-class', 'mobx', 'vue'];
const count = 256;

function sumFields(members: Flat[]): number {
  let sum = 0;
  for (let index = 0; index < members.length; index++) sum += members[index].id + members[index].age;
  return sum;
}

/** A pass that gives every member an age it did not have, so that no library can skip the write. */
function ageing(members: Flat[]): () => number {
  let last = 100;
  return () => {
    const age = (last = last === 100 ? 101 : 100);
    for (let index = 0; index < members.length; index++) members[index].age = age;
    return age;
  };
}

async function createMembers(): Promise<Flat[]> {
  const { create } = await load('live');
  return flatInputs(count).map((values) => create(values));
}

export const read: Workload = {
  id: 'read',
  title: 'Read a field',
  contenders,
  async measure(milliseconds) {
    const members = await createMembers();
    // The inputs are summed apart: sumFields must see no object but the contender's.
    assert.equal(
      sumFields(members),
      flatInputs(count).reduce((sum, { id, age }) => sum + id + age, 0),
    );
    return { gaps: [], nanoseconds: await timePass(() => sumFields(members), 2 * count, milliseconds) };
  },
};

export const write: Workload = {
  id: 'write',
  title: 'Assign to a field that nothing watches',
  contenders,
  async measure(milliseconds) {
    const members = await createMembers();
    const pass = ageing(members);
    const age = pass();
    assert(
      members.every((member) => member.age === age),
      'a write was lost',
    );
    return { gaps: [], nanoseconds: await timePass(pass, count, milliseconds) };
  },
};

export const watch: Workload = {
  id: 'watch',
  title: 'Assign to a field with one watcher',
  contenders: [...ours, 'mobx', 'vue'],
  async measure(milliseconds) {
    const { watch, watchesOneField } = await load('live');
    let calls = 0;

    // The other models are watched too, or the library's setters would only ever have seen one class.
    for (const other of await useOtherModels(1)) {
      watch(other, 'id', () => calls++);
      for (let id = 1000; id < 1100; id++) other.id = id;
    }

    const members = await createMembers();
    for (const member of members) watch(member, 'age', () => calls++);
    const pass = ageing(members);
    const checkPass = (): void => {
      calls = 0;
      const age = pass();
      assert.equal(calls, count, 'each write must call its watcher once');
      assert(
        members.every((member) => member.age === age),
        'a write was lost',
      );
    };

    checkPass();
    const nanoseconds = await timePass(pass, count, milliseconds);
    checkPass();
    return { gaps: watchesOneField ? ['oneField'] : [], nanoseconds };
  },
};

export const memory: Workload = {
  id: 'memory',
  title: 'Hold an instance of 8 fields (with its slot in a list)',
  contenders,
  singleRound: contenders,
  async measure() {
    const { create } = await load('live');
    const inputs = flatInputs(100_000);
    // The first instances also pay for compiled code and hidden classes.
    for (const values of inputs.slice(0, 10_000)) create(values);
    const { value, bytes } = retained(() => inputs.map((values) => create(values)));
    assert(
      value.every(({ id, name }, index) => id === inputs[index].id && name === inputs[index].name),
      'a value was lost',
    );
    return { gaps: [], bytes: bytes / inputs.length };
  },
};
