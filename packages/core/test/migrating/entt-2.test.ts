import { expect } from '@jest/globals';
import { cast, clone, defineModel, EnTT, min, recordOf, type Change, type Extension } from 'entt-models';
import Joi from 'joi';
import * as yup from 'yup';
import { codesFrom } from '../support/issues';
import { rows } from './guide';

const Part = defineModel('Part', { size: { type: Number, default: 1 } });
const Box = defineModel('Box', {
  label: { type: String, default: '' },
  part: { type: Part, default: () => new Part() },
});

function watched<T extends EnTT>(instance: T) {
  const events: Change<any>[] = [];
  return { instance, events, cancel: instance.watch((event) => events.push(event)) };
}

rows('entt 2', {
  Declaring() {
    class Base extends EnTT {
      static get props(): object {
        return { name: String, age: Joi.number() };
      }
    }
    class Derived extends Base {
      static override get props() {
        return { code: yup.string().required() };
      }
    }
    expect(codesFrom(Derived, { name: 1, age: 'old' })).toEqual([
      'name: wrongType',
      'age: number.base',
      'code: optionality',
    ]);
  },
  'Initial values'() {
    const Model = defineModel('Model', { tags: { default: ['new'] } });
    expect(new Model().tags).toEqual(['new']);
    expect(new Model().tags).not.toBe(new Model().tags);
  },
  'Unset fields'() {
    const model = new (defineModel('Model', {
      unset: {},
      kept: { type: String, default: null, nullable: true },
    }))();
    expect([Object.hasOwn(model, 'unset'), model.serialize()]).toStrictEqual([false, { kept: null }]);
  },
  'Undeclared keys'() {
    const { instance, events } = watched(new Part());
    Object.assign(instance, { sise: 2 });
    expect([Object.isSealed(instance), instance.valid, events, instance.serialize()]).toEqual([
      false,
      true,
      [],
      { size: 1 },
    ]);
  },
  'Read-only fields'() {
    const Model = defineModel('Model', {
      id: { readOnly: true },
      kind: { readOnly: true, deserialize: false, default: 'a' },
    });
    const model = Model.parse({ id: 1, kind: 'b' });
    expect([model.id, model.kind]).toEqual([1, 'a']);
    expect(() => (model.id = 2)).toThrow(TypeError);
    expect(() => model.deserialize({ id: 2 })).toThrow('id: cannot be changed');
  },
  'Local fields'() {
    const model = defineModel('Model', {
      open: { default: false, serialize: false, deserialize: false },
    }).parse({ open: true });
    expect([model.open, model.serialize()]).toEqual([false, {}]);
  },
  'Import and export'() {
    const Model = defineModel('Model', { name: { alias: 'full_name' } });
    const model = new Model().deserialize({ full_name: 'Acme' });
    expect([model.name, model.serialize()]).toEqual(['Acme', { full_name: 'Acme' }]);
    expect(model.deserialize({}).name).toBe('Acme');
  },
  'Instances in input'() {
    const part = new Part();
    const keeps = (box: { part: unknown }) => box.part === part;
    const Casting = defineModel('Casting', { part: { type: Part, cast: true } });
    expect(
      [new Box().merge({ part }), Box.create({ part }), Object.assign(new Casting(), { part })].map(keeps),
    ).toEqual([true, true, true]);
    expect([new Box().deserialize({ part }), Box.cast({ part }), Box.parse({ part })].map(keeps)).toEqual([
      false,
      false,
      false,
    ]);
  },
  Cloning() {
    const Model = defineModel('Model', { open: { serialize: false, deserialize: false } });
    expect(clone(Model.create({ open: true })).open).toBe(true);
  },
  'Computed fields'() {
    class Square extends EnTT {
      static props = { side: Number, area: Number };
      declare side: number;
      get area() {
        return this.side ** 2;
      }
    }
    expect(Square.parse({ side: 3, area: 0 }).serialize()).toEqual({ side: 3, area: 9 });
    class Counter extends EnTT {
      static props = { reads: Number };
      count = 0;
      get reads() {
        return ++this.count;
      }
    }
    const counter = new Counter();
    expect(counter.reads).not.toBe(counter.reads);
  },
  'Casting on assignment'() {
    const Model = defineModel('Model', {
      one: { type: Part, cast: true },
      list: { type: [Part], cast: true },
      keyed: { type: recordOf(Part), cast: true },
    });
    const model = Object.assign(new Model(), { one: {}, list: [{}], keyed: { a: {} } });
    for (const part of [model.one, model.list[0], model.keyed.a]) expect(part).toBeInstanceOf(Part);
    expect(Object.assign(new Box(), { part: {} }).part).not.toBeInstanceOf(Part);
  },
  'Casting between classes'() {
    const part = cast(
      Part,
      defineModel('Other', { size: Number, name: String }).create({ size: 5, name: 'a' }),
    );
    expect([part.constructor, { ...part }]).toEqual([Part, { size: 5 }]);
    expect(cast(Part, part)).not.toBe(part);
  },
  Watching() {
    const { instance, events, cancel } = watched(new Box());
    instance.part.size = 2;
    cancel();
    instance.label = 'unheard';
    const inner = { source: instance.part, propertyName: 'size', oldValue: 1, newValue: 2 };
    expect(events).toMatchObject([
      {
        source: instance,
        propertyName: 'part',
        oldValue: null,
        newValue: null,
        innerEvent: inner,
        origin: inner,
        path: ['part', 'size'],
      },
    ]);
    const unchanged = watched(new Part());
    unchanged.instance.size = 1;
    expect(unchanged.events).toEqual([]);
  },
  Batching() {
    const { instance, events } = watched(new Box());
    instance.update();
    instance.update((box) => Object.assign(box, { label: 'a', part: new Part() }));
    expect(events).toMatchObject([
      { propertyName: false },
      { propertyName: false, changes: [{ propertyName: 'label' }, { propertyName: 'part' }] },
    ]);
    instance.update(() => new Promise(() => {}));
    expect(events).toHaveLength(3);
  },
  Validating() {
    const Model = defineModel('Model', { answer: { rules: (answer) => answer } });
    expect(Model.cast({ answer: 'is wrong' }).errors.answer[0].message).toBe('is wrong');
    expect([undefined, true, null].map((answer) => Model.cast({ answer }).valid)).toEqual([true, true, true]);
  },
  Rejecting() {
    const model = defineModel('Model', { size: { type: Number, rules: min(1), reject: true } }).parse({
      size: 1,
    });
    model.size = 0;
    expect([model.size, Object.keys(model.errors)]).toEqual([1, ['size']]);
    model.size = 2;
    expect([model.size, model.valid]).toEqual([2, true]);
  },
  Extensions() {
    const log: string[] = [];
    const scaled = (factor: number): Extension => ({
      field: () => ({ optional: true }),
      created: () => log.push('created'),
      set: (value) => value * factor,
      get: (value) => value + 1,
      beforeWatchers: () => log.push('before'),
      afterWatchers: () => log.push('after'),
    });
    class Derived extends defineModel('Base', { size: Number }, { extensions: [scaled(10)] }) {}
    const model = Derived.parse({});
    model.watch(() => log.push('watcher'));
    model.size = 2;
    expect([model.size, log]).toEqual([21, ['created', 'before', 'watcher', 'after']]);
  },
});
