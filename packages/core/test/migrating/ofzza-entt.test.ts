import { expect } from '@jest/globals';
import { commit, EnTT, EnttValidationError, Property, rollback, Serializable, Validate } from 'entt-models';
import Joi from 'joi';
import * as yup from 'yup';
import { rows } from './guide';

const AUDIT = Symbol('audit');

class Part extends EnTT {
  @Validate({ type: 'number' }) size: any = 1;
  constructor() {
    super();
    super.entt();
  }
}

class Machine extends EnTT {
  @Property({ tag: 'key', set: false }) serial = 'M-1';
  @Property({ tag: ['key', AUDIT], set: (value) => value.trim() }) name = ' Press ';
  @Property({ get: (value, machine) => `${machine.name}: ${value}` }) note = 'new';
  @Property({ get: false, enumerable: false }) pin: string | undefined = '1234';
  @Serializable({ alias: 'main_part', cast: Part }) main?: Part = undefined;
  @Serializable({ cast: () => [Part] }) items: Part[] = [];
  @Serializable({ cast: { Part } }) spares: Record<string, Part> = {};
  @Serializable({ serialize: false, deserialize: (value, machine) => `${machine.serial}/${value}` }) key = '';
  loose: any = undefined;
  constructor() {
    super();
    super.entt();
  }
}

class Life extends EnTT {
  born = 1900;
  @Validate({ provider: [Joi.number().integer().min(Joi.ref('$born')), yup.number().min(yup.ref('$.born'))] })
  died: any = 1980;
  @Validate({
    provider: (value) => !!value || new EnttValidationError({ type: 'unnamed', message: 'needs a name' }),
  })
  name: any = 'Acme';
  constructor() {
    super();
    super.entt();
  }
}

const typesOf = (errors: EnttValidationError[]) => errors.map(({ type }) => type);

rows('@ofzza/entt 3', {
  Declaring() {
    class Robot extends Machine {
      arms = 2;
      override note = 'used';
      constructor() {
        super();
        super.entt();
      }
    }
    expect(Robot.cast({ arms: 4 }).serialize()).toMatchObject({ serial: 'M-1', note: 'used', arms: 4 });
    expect(Object.getOwnPropertyDescriptor(new Robot(), 'arms')!.get).toBeDefined();
    expect(new Machine().serialize()).not.toHaveProperty('arms');
  },
  Accessors() {
    const machine = new Machine();
    expect([machine.name, machine.note, machine.pin]).toEqual(['Press', 'Press: new', undefined]);
    expect(Object.keys(machine)).not.toContain('pin');
    expect(() => (machine.serial = 'M-2')).toThrow(new TypeError('Machine.serial is read-only'));
    expect(machine.serial).toBe('M-1');
  },
  Tags() {
    expect(Machine.findTaggedProperties('key')).toEqual(['serial', 'name']);
    expect(EnTT.findTaggedProperties(AUDIT, { from: Machine })).toEqual(['name']);
  },
  Writing() {
    const machine = Object.assign(new Machine(), {
      loose: { gone: undefined, list: [{ part: new Part() }] },
    });
    const json =
      '{"serial":"M-1","name":"Press","note":"new","pin":"1234","items":[],"spares":{},"loose":{"list":[{"part":{"size":1}}]}}';
    expect(machine.serialize('json')).toBe(json);
    expect(machine.serialize()).toStrictEqual(JSON.parse(json));
    expect(Object.assign(new Machine(), { loose: new Map([['a', 1]]) }).serialize().loose).toEqual({ a: 1 });
  },
  Loading() {
    const machine = new Machine();
    expect(machine.deserialize('{"name":"Lathe","other":1}', 'json', { validate: false })).toBe(machine);
    expect(machine.name).toBe('Lathe');
    expect(machine.serialize()).not.toHaveProperty('other');
  },
  async Casting() {
    const wire = { size: 2 };
    const parts = [
      Part.cast('{"size":2}', { type: 'json' }),
      EnTT.cast([wire], { into: [Part] })[0],
      EnTT.cast({ a: wire }, { into: { Part } }).a,
      await Part.cast(Promise.resolve(wire)).then((part) => part),
    ];
    for (const part of parts) expect([part.constructor, part.size]).toEqual([Part, 2]);
    for (const input of [null, [wire]]) expect(() => Part.cast(input)).toThrow('Invalid Part');
    expect(EnTT.cast('[{"size":2}]', { into: [Part], type: 'json' })[0].size).toBe(2);
    expect(() => EnTT.cast(['{"size":2}'], { into: [Part], type: 'json' })).toThrow('expected JSON');
  },
  Cloning() {
    const machine = Object.assign(new Machine(), { key: 'secret', items: [new Part()] });
    const target = new Machine();
    expect(EnTT.clone(machine, { target })).toBe(target);
    for (const copy of [target, EnTT.clone(machine)]) {
      expect([copy.key, copy.items[0].size]).toEqual(['secret', 1]);
      expect(copy.items[0]).not.toBe(machine.items[0]);
    }
  },
  'Wire options'() {
    const machine = Machine.cast({ main_part: {}, items: [{}], spares: { a: {} }, key: 'k' });
    for (const part of [machine.main, machine.items[0], machine.spares.a]) expect(part).toBeInstanceOf(Part);
    expect(machine.key).toBe('M-1/k');
  },
  'Nested classes'() {
    class Chain extends EnTT {
      @Serializable({ cast: () => Chain }) next: any = undefined;
    }
    expect(Chain.cast({ next: { next: {} } }).next.next).toBeInstanceOf(Chain);
    expect(() => {
      class Holder extends EnTT {
        @Serializable({ cast: class Plain {} }) plain: any;
      }
      return Holder;
    }).toThrow('plain: Plain is not a model');
  },
  Providers() {
    const { errors } = Object.assign(new Life(), { died: 1800.5, name: undefined });
    expect(typesOf(errors.died)).toEqual(['number.integer', 'min']);
    expect(typesOf(errors.name)).toEqual(['unnamed']);
    expect(JSON.stringify(errors.died.map(({ message, context }) => [message, context]))).not.toContain(
      '1800',
    );
  },
  Errors() {
    const machine = Machine.cast({ main_part: { size: 'a' }, items: [{ size: null }] });
    machine.loose = [Object.assign(new Part(), { size: undefined })];
    expect([machine.valid, Object.keys(machine.errors)]).toEqual([
      false,
      ['main.size', 'items.0.size', 'loose.0.size'],
    ]);
    class Faulty extends EnTT {
      @Validate({ provider: () => new RangeError('too far') }) distance = 1;
    }
    expect(new Faulty().errors.distance).toEqual([expect.any(EnttValidationError)]);
  },
  Subclasses() {
    class Adding extends Life {
      @Validate({ provider: (value) => value !== undefined }) override name: any = undefined;
    }
    class Replacing extends Life {
      @Property({ inherit: false })
      @Validate({ provider: (value) => value !== undefined })
      override name: any = undefined;
    }
    expect(typesOf(new Adding().errors.name)).toEqual(['unnamed', 'invalid']);
    expect(typesOf(new Replacing().errors.name)).toEqual(['invalid']);
  },
  Reverting() {
    const part = commit(Part.cast({ size: 2 }));
    part.size = 'a';
    expect([rollback(part).size, 'revert' in part]).toEqual([2, false]);
    part.size = 3;
    expect(rollback(part).size).toBe(2);
  },
});
