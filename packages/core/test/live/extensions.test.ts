import { describe, expect, test } from '@jest/globals';
import { EnTT, Entity, Property, clone, defineModel, schemaOf, type Extension } from 'entt-models';
import { Part, errorOf } from './support';

declare module 'entt-models' {
  interface PropertyOptions {
    /** Added to each value that is stored. */
    suffix?: string;
  }
}

const suffixes: Extension = {
  set: (value, _, { options }) => value + (options.suffix ?? ''),
};

function recorder(log: string[], name = ''): Extension {
  return {
    created: (instance) => void log.push(`${name}created ${instance.title}`),
    beforeWatchers: ({ path }) => void log.push(`${name}before ${path.join('.')}`),
    afterWatchers: ({ path }) => void log.push(`${name}after ${path.join('.')}`),
  };
}

function noteWith(...extensions: Extension[]) {
  @Entity({ extensions })
  class Note extends EnTT {
    @Property(String) title = 'untitled';
    @Property([Part]) parts: Part[] = [];
    @Property(Part, { optional: true }) main?: Part;
  }
  return Note;
}

describe('field', () => {
  test("adjusts a field's options once per class", () => {
    const names: string[] = [];
    const fixedIds: Extension = {
      field: (options, name) => (names.push(name), options.id ? { readOnly: true } : undefined),
    };
    const Row = defineModel(
      'Row',
      { id: { type: Number, id: true }, size: Number },
      { extensions: [fixedIds] },
    );
    const row: any = new Row({ id: 1, size: 1 });
    Row.parse({ id: 2, size: 2 });
    row.size = 2;
    expect(() => (row.id = 2)).toThrow('Row.id is read-only');
    expect(names).toEqual(['id', 'size']);
  });

  test('has option keys of its own, which are typed', () => {
    @Entity({ extensions: [suffixes] })
    class Sign extends EnTT {
      @Property(String, { suffix: '!' }) loud = 'a';
      // @ts-expect-error The suffix is text.
      @Property(String, { suffix: 1 }) odd = 'b';
    }
    expect({ ...new Sign() }).toEqual({ loud: 'a!', odd: 'b1' });
    expect(schemaOf(Sign).fields[0]!.options.suffix).toBe('!');
  });
});

describe('created', () => {
  test('gives no field an accessor', () => {
    const note = new (noteWith({ created() {} }))();
    expect(Object.getOwnPropertyDescriptor(note, 'title')).toHaveProperty('value', 'untitled');
  });

  test('runs once per instance, after defaults and before input, and loading is no change', () => {
    const log: string[] = [];
    const Note = noteWith(recorder(log));
    @Entity()
    class Memo extends Note {}
    const values = { title: 'a', parts: [{ size: 1, tags: ['x'] }] };
    clone(Note.parse(values));
    Note.create(values);
    new Note(values);
    new Memo();
    new (class extends Memo {})();
    expect(log).toEqual(Array(6).fill('created untitled'));
  });

  test('may fill a read-only field, with no event', () => {
    const log: string[] = [];
    const extensions = [recorder(log), { created: (row: any) => void (row.id = 7) }];
    const Row = defineModel('Row', { id: { type: Number, readOnly: true } }, { extensions });
    const row: any = Row.create();
    expect([row.id, new Row().id, log.length]).toEqual([7, 7, 2]);
    expect(() => (row.id = 8)).toThrow('read-only');
  });
});

test("set and get run in order, after the field's own, and see the instance and the field", () => {
  const marking = (mark: string): Extension => ({
    set: (value, row, { name }) => `${value} set-${mark}-${name}-${row.constructor.name}`,
    get: (value, row, { name }) => `${value} get-${mark}-${name}-${row.constructor.name}`,
  });
  const text = {
    type: String,
    set: (value: string) => `${value} set`,
    get: (value: string) => `${value} get`,
  };
  const row = new (defineModel('R', { t: text }, { extensions: [marking('a'), {}, marking('b')] }))();
  row.t = 'x';
  expect(row.serialize()).toEqual({ t: 'x set set-a-t-R set-b-t-R' });
  expect(row.t).toBe('x set set-a-t-R set-b-t-R get get-a-t-R get-b-t-R');
});

describe('beforeWatchers and afterWatchers', () => {
  test('surround the watchers, and a subclass adds its own to those it inherits', () => {
    const log: string[] = [];
    const Note = noteWith(recorder(log, 'a '));
    @Entity({ extensions: [recorder(log, 'b ')] })
    class Memo extends Note {}
    const [note, memo] = [new Note(), new Memo()];
    memo.watch(() => log.push('watcher'));
    log.length = 0;
    memo.title = 'x';
    expect(log.splice(0)).toEqual([
      'a before title',
      'b before title',
      'watcher',
      'a after title',
      'b after title',
    ]);
    note.title = 'x';
    expect(log).toEqual(['a before title', 'a after title']);
  });

  test('hear nested changes with no watcher, in a copy too, and after a watcher has come and gone', () => {
    const log: string[] = [];
    const note = clone(noteWith({ afterWatchers: recorder(log).afterWatchers! }).parse({ parts: [{}] }));
    note.watch(() => {})();
    note.parts[0]!.tags.push('x');
    expect(log).toEqual(['after parts.0.tags.0']);
  });

  test('hear a patch once, and nothing of one that is refused', () => {
    const log: string[] = [];
    const note = noteWith({ beforeWatchers: recorder(log).beforeWatchers! }).parse({ main: {} });
    expect(() => note.patch({ main: { size: 1 }, title: 5 })).toThrow('Invalid Note');
    note.patch({ main: { size: 1 }, title: 'a' });
    expect(log).toEqual(['before ']);
  });

  test('of a nested instance that a patch creates hear nothing of its first values', () => {
    const log: string[] = [];
    const Note = noteWith({ afterWatchers: recorder(log).afterWatchers! });
    const folder = defineModel('Folder', { note: { type: Note, optional: true } }).create();
    expect([folder.patch({ note: { title: 'a' } }).note!.title, log]).toEqual(['a', []]);
  });

  test('are called as methods, and one that throws stops no watcher', () => {
    const extension = {
      error: new Error('broken'),
      beforeWatchers() {
        throw this.error;
      },
    };
    const note = new (noteWith(extension))();
    const heard: unknown[] = [];
    note.watch(({ newValue }) => heard.push(newValue));
    expect(errorOf(() => (note.title = 'x'))).toBe(extension.error);
    expect(heard).toEqual(['x']);
  });
});

test('an extension hears changes beside one that does not listen', () => {
  const log: string[] = [];
  const Note = defineModel('Note', { title: String }, { extensions: [{ created() {} }, recorder(log)] });
  Note.create({ title: 'a' }).title = 'b';
  expect(log.slice(1)).toEqual(['before title', 'after title']);
});

test('created runs once on a class that has both @Entity() and super.entt()', () => {
  const log: string[] = [];
  @Entity({ extensions: [recorder(log)] })
  class Note extends EnTT {
    @Property(String) title = 'untitled';
    constructor() {
      super();
      super.entt();
    }
  }
  Note.parse({});
  log.length = 0;
  Note.parse({});
  new Note();
  expect(log).toEqual(['created untitled', 'created untitled']);
});
