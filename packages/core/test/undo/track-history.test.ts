import { describe, expect, test } from '@jest/globals';
import { DefinitionError, EnTT, Integer, Property, clone, defineModel, trackHistory } from 'entt-models';
import { computed, effect, reactive, ref } from 'vue';
import { Machine, listen, part, parts } from '../live/support';
import { Knot } from '../support/graph';

function tracked(values: object = {}, options = {}) {
  const machine = Machine.create(values);
  return { machine, history: trackHistory(machine, options) };
}

const stepsIn = ({ undo }: { undo(): boolean }) => {
  let count = 0;
  while (undo()) count++;
  return count;
};

describe('steps', () => {
  test('an assignment, a list method, an update and a patch are one each', () => {
    const { machine, history } = tracked();
    machine.name = 'a';
    machine.name = 'a';
    machine.readings.push(1, 2, 3);
    machine.update(() => ((machine.name = 'b'), machine.readings.pop()));
    machine.update(() => {});
    machine.patch({ name: 'c', main: { size: 2 } });
    expect(() => machine.patch({ name: 5 })).toThrow('must be');
    expect(stepsIn(history)).toBe(4);
  });

  test('a new edit drops what could be redone', () => {
    const { machine, history } = tracked();
    machine.name = 'a';
    history.undo();
    expect([history.canUndo, history.canRedo]).toEqual([false, true]);
    machine.name = 'b';
    expect([history.canUndo, history.canRedo, history.redo(), machine.name]).toEqual([
      true,
      false,
      false,
      'b',
    ]);
  });

  test('limit drops the oldest', () => {
    const { machine, history } = tracked({}, { limit: 2 });
    for (const name of 'abcd') machine.name = name;
    expect([stepsIn(history), machine.name]).toEqual([2, 'b']);
  });

  test('clear forgets and goes on, and stop forgets and ends', () => {
    const { machine, history } = tracked();
    machine.name = 'a';
    history.clear();
    machine.name = 'b';
    expect([stepsIn(history), machine.name]).toEqual([1, 'a']);
    history.stop();
    machine.name = 'c';
    expect([history.canUndo, history.canRedo, history.undo()]).toEqual([false, false, false]);
  });

  test('an undo is one event, and a watcher that throws does not spoil it', () => {
    const { machine, history } = tracked();
    machine.patch({ name: 'a', readings: [1] });
    const { take } = listen(machine);
    machine.watch(() => {
      throw new Error('from a watcher');
    });
    expect(history.undo).toThrow('from a watcher');
    expect([take(), machine.name, history.canRedo]).toEqual([['update'], '', true]);
  });

  test('what a watcher changes belongs to the step, and its reaction to an undo does not stand', () => {
    const { machine, history } = tracked();
    machine.watch('name', () => machine.readings.push(machine.readings.length));
    const { take } = listen(machine);
    machine.name = 'a';
    take();
    history.undo();
    expect([[...machine.readings], history.canUndo, take()]).toEqual([[], false, ['update']]);
    history.redo();
    expect([...machine.readings]).toEqual([0]);
  });

  test("a nested instance's own history is an edit to the outer one", () => {
    const { machine, history } = tracked({ main: part('a') });
    const inner = trackHistory(machine.main!);
    machine.main!.size = 1;
    machine.name = 'outer';
    expect([stepsIn(inner), machine.main!.size, machine.name]).toEqual([1, 0, 'outer']);
    history.undo();
    expect(machine.main!.size).toBe(1);
  });
});

describe('what comes back', () => {
  test('an instance that was removed, as it was when it left', () => {
    const { machine, history } = tracked({ parts: parts('a', 'b') });
    const removed = machine.parts.shift()!;
    machine.name = 'later';
    removed.size = 9;
    removed.tags.push('edited outside');
    history.undo();
    expect(removed.size).toBe(9);
    history.undo();
    expect(machine.parts[0]).toBe(removed);
    expect([removed.size, [...removed.tags]]).toEqual([0, []]);
  });

  test('a list longer than a call can take arguments', () => {
    const { machine, history } = tracked({ readings: Array.from({ length: 200_000 }, (_, index) => index) });
    machine.readings.length = 0;
    history.undo();
    expect(machine.readings).toHaveLength(200_000);
    expect(clone(machine).readings.every((each, index) => each === index)).toBe(true);
  });

  test('an entry that held undefined, and one named __proto__', () => {
    const { machine, history } = tracked({ notes: JSON.parse('{"__proto__":1,"z":2}') });
    machine.notes.empty = undefined;
    machine.notes.empty = 1;
    delete machine.notes.__proto__;
    history.undo();
    history.undo();
    expect(Object.entries(machine.notes)).toEqual([
      ['__proto__', 1],
      ['z', 2],
      ['empty', undefined],
    ]);
  });

  test('the unknown keys that a patch brought', () => {
    const loose = defineModel('Loose', { name: String }, { unknownKeys: 'keep' }).parse({ name: 'a', x: 1 });
    const history = trackHistory(loose);
    loose.patch({ name: 'b', x: 2, y: 3 });
    history.undo();
    expect(loose.serialize()).toEqual({ name: 'a', x: 1 });
    history.redo();
    expect(loose.serialize()).toEqual({ name: 'b', x: 2, y: 3 });
  });

  test('a read-only field that the library wrote', () => {
    const knot = Knot.create({ id: 1 });
    const history = trackHistory(knot);
    clone(Knot.create({ id: 2 }), { target: knot });
    expect([knot.id, history.undo(), knot.id]).toEqual([2, true, 1]);
  });

  test('a refused assignment is no step, and an undo clears its error', () => {
    const knot = Knot.create();
    const history = trackHistory(knot);
    knot.guarded = 1;
    knot.guarded = -1;
    expect([knot.valid, stepsIn(history), knot.valid]).toEqual([false, 1, true]);
  });
});

describe("a class's own setter", () => {
  class Door extends EnTT {
    #state = 'open';
    #code = 0;
    @Property([String]) log: string[] = [];
    @Property(Integer) turns = 0;
    @Property(String) get state() {
      return this.#state;
    }
    set state(value: string) {
      if (this.#state === 'welded') throw new Error('It is welded shut');
      this.#state = value;
      this.turns++;
      this.log.push(value);
    }
    @Property(Integer) get code() {
      return this.#code;
    }
    set code(value: number) {
      this.#code = value * 2 + 1;
    }
  }

  test('is one step with the other fields that it assigns', () => {
    const door = Door.create();
    const history = trackHistory(door);
    const start = door.serialize();
    door.state = 'shut';
    const end = door.serialize();
    expect([stepsIn(history), door.serialize()]).toEqual([1, start]);
    history.redo();
    expect(door.serialize()).toEqual(end);
  });

  test.each([
    ['refuses the old value', (door: Door) => (door.state = 'welded'), 'It is welded shut'],
    ['would convert it again', (door: Door) => (door.code = 3), 'Door.code cannot be copied or restored'],
  ])('that %s fails the undo, which changes nothing', (_, edit, message) => {
    const door = Door.create();
    const history = trackHistory(door);
    door.update(() => (edit(door), door.log.push('after')));
    const end = door.serialize();
    expect(history.undo).toThrow(message);
    expect([door.serialize(), history.canUndo, history.canRedo]).toEqual([end, true, false]);
  });
});

describe('misuse', () => {
  test.each([{ limit: -1 }, { limit: 1.5 }, { limit: '5' }, { limt: 5 }])('options %j', (options) => {
    expect(() => tracked({}, options)).toThrow(DefinitionError);
  });

  test('undo in a watcher or an update', () => {
    const { machine, history } = tracked();
    expect(() => machine.update(history.undo)).toThrow('cannot run in a watcher');
    machine.watch(history.undo);
    expect(() => (machine.name = 'a')).toThrow('cannot run in a watcher');
  });

  test('undo in a list that was edited unseen', () => {
    const machine = Machine.create({ readings: [1] });
    const { readings } = machine;
    const history = trackHistory(machine);
    machine.readings.push(2);
    readings.unshift(0);
    expect(history.undo).toThrow('the history no longer fits');
    expect(readings).toEqual([0, 1, 2]);
  });
});

describe('under Vue', () => {
  test('the flags are reactive when the instance is', () => {
    const machine = reactive(Machine.create()) as Machine;
    const history = trackHistory(machine);
    const flags = computed(() => [history.canUndo, history.canRedo]);
    const seen = [flags.value];
    for (const act of [() => machine.readings.push(1), history.undo, history.redo, history.clear]) {
      act();
      seen.push(flags.value);
    }
    expect(seen.map(String)).toEqual([
      'false,false',
      'true,false',
      'false,true',
      'true,false',
      'false,false',
    ]);
  });

  test('and when only the history is', () => {
    const { machine, history } = tracked();
    const held = ref(history);
    const seen: boolean[] = [];
    effect(() => seen.push(held.value.canUndo));
    machine.name = 'a';
    machine.name = 'b';
    expect(seen).toEqual([false, true]);
  });

  test('an effect ends on the restored order of a Set', () => {
    const knot = reactive(Knot.create({ numbers: new Set([1, 2, 3]) })) as Knot;
    const history = trackHistory(knot);
    let shown = '';
    effect(() => (shown = [...knot.numbers].join()));
    knot.numbers.delete(1);
    history.undo();
    expect(shown).toBe('1,2,3');
  });
});

test('an undo in a clone brings back what was behind a getter', () => {
  class Note extends EnTT {
    private held = '';
    @Property(String, { set: (text: string) => text.trim() }) get text() {
      return this.held;
    }
    set text(text: string) {
      this.held = text;
    }
  }
  const note = clone(Note.parse({ text: 'a' }));
  const history = trackHistory(note);
  note.text = 'b';
  expect([history.undo(), note.text]).toEqual([true, 'a']);
});
