import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import { ValidationPipe } from '@nestjs/common';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import {
  EnTT,
  Entity,
  Integer,
  issuesOf,
  mapOf,
  min,
  minLength,
  parse,
  Property,
  rule,
  Serializable,
  serialize,
  Validate,
} from 'entt-models';
import { accelerate, Bridged, modelOf } from 'entt-models/bridge';
import { withModels } from 'entt-models/class-validator';
import { parsed, piped } from './support/verdicts';

// In each family, `ours` is a field of a model and `theirs` has class-validator's decorators. Each needs two letters.

class Theirs {
  @v.IsString() @v.MinLength(2) theirs!: string;
}
class Ours {
  @Property(String) @Validate(minLength(2)) ours!: string;
}
class ModelExtends extends Theirs {
  @Property(String) @Validate(minLength(2)) ours!: string;
}
class ClassExtends extends Ours {
  @v.IsString() @v.MinLength(2) theirs!: string;
}
@Entity()
class EntityExtends extends Theirs {
  @Property(String) @Validate(minLength(2)) ours!: string;
}
@Entity()
class Wrapped extends EnTT {
  @Property(String) @Validate(minLength(2)) ours!: string;
}
class ExtendsEntity extends Wrapped {
  @v.IsString() @v.MinLength(2) theirs!: string;
}
class WithProps extends Theirs {
  static props = { ours: { type: String, rules: minLength(2) } };
}
class Both {
  @Property(String) @Validate(minLength(2)) ours!: string;
  @v.IsString() @v.MinLength(2) theirs!: string;
}
@Bridged()
class Converted extends Ours {
  @Property(String) @Validate(minLength(2)) theirs!: string;
}
class Intersected extends IntersectionType(Ours, Theirs) {}
class Picked extends PickType(Both, ['ours', 'theirs']) {}
class Omitted extends OmitType(Both, ['theirs']) {
  @v.IsString() @v.MinLength(2) theirs!: string;
}
class ModelOverMapped extends PickType(Both, ['ours']) {
  @Property(String) @Validate(minLength(2)) theirs!: string;
}
class Declared extends withModels({ IntersectionType })(Ours, Theirs) {}

const families: any[] = [
  ...[ModelExtends, ClassExtends, EntityExtends, ExtendsEntity, WithProps, Both, Converted],
  ...[Intersected, Picked, Omitted, ModelOverMapped, Declared],
];

type Holder = [name: string, hold: (type: any) => any, wrap: (input: unknown) => unknown, path: string];

function byModel(spec: (type: any) => any) {
  return (type: any) => {
    class Outer {}
    Property(spec(type))(Outer.prototype, 'in');
    return Outer;
  };
}

function byClass(design: unknown) {
  return (type: any) => {
    class Outer {}
    for (const decorate of [Reflect.metadata('design:type', design), Type(() => type), v.ValidateNested()])
      decorate(Outer.prototype, 'in');
    return Outer;
  };
}

const holders: Holder[] = [
  ['alone', (type) => type, (input) => input, ''],
  ['in a model', byModel((type) => type), (input) => ({ in: input }), 'in.'],
  ['in a lazy list of a model', byModel((type) => [() => type]), (input) => ({ in: [input] }), 'in.0.'],
  ['in a Map of a model', byModel((type) => mapOf(type)), (input) => ({ in: { k: input } }), 'in.k.'],
  ['in a class', byClass(Object), (input) => ({ in: input }), 'in.'],
  ['in a list of a class', byClass(Array), (input) => ({ in: [input] }), 'in.0.'],
  [
    'in a class in a model in a class',
    (type) => byClass(Object)(byModel((inner) => [inner])(byClass(Object)(type))),
    (input) => ({ in: { in: [{ in: input }] } }),
    'in.in.0.in.',
  ],
];

const good = { ours: 'ab', theirs: 'cd' };
const pipes = [{}, { whitelist: true }, { whitelist: true, forbidNonWhitelisted: true }];

describe.each(holders)('%s', (_name, hold, wrap, path) => {
  test.each(families.map((type) => [type.name, type]))(
    'both halves of %s run, whoever asks',
    async (_, inner) => {
      const type = hold(inner);
      const model = modelOf(type);

      expect(serialize(parse(model, wrap(good)))).toEqual(wrap(good));
      for (const options of pipes) {
        expect(instanceToPlain(await piped(type, wrap(good), options))).toEqual(wrap(good));
        expect(await piped(type, wrap(good), { ...options, transform: false })).toEqual(wrap(good));
        expect(await piped(type, wrap(good), accelerate(new ValidationPipe(options)))).toEqual(wrap(good));
      }
      for (const name of ['ours', 'theirs']) {
        const bad = wrap({ ...good, [name]: 'x' });
        const refusal = [`${path}${name} must be longer than or equal to 2 characters`];
        expect(parsed(model, bad)).toEqual([path + name]);
        expect(v.validateSync(plainToInstance(type, bad) as object)).toHaveLength(1);
        for (const options of pipes) {
          const messages = await piped(type, bad, options);
          expect(messages).toHaveLength(1);
          expect(messages[0]).toContain(path + name);
          if (!path) expect(messages).toEqual(refusal);
          expect(await piped(type, bad, accelerate(new ValidationPipe(options)))).toEqual(messages);
        }
      }
    },
  );
});

describe('a model that holds a class', () => {
  class Address {
    @v.IsString() city!: string;
    @v.MinLength(5, { groups: ['post'] }) zip?: string;
    @Exclude({ toPlainOnly: true }) @v.IsOptional() door?: string;
  }
  class Person {
    @Property(Address) address!: Address;
  }
  const input = { address: { city: 'Ulm', zip: '1' } };

  test('drops its unknown keys, and hides what it excludes', () => {
    const person = parse(Person, { address: { city: 'Ulm', zip: '89073', door: '12', other: 1 } });

    expect(person.address).toBeInstanceOf(Address);
    expect({ ...person.address }).toEqual({ city: 'Ulm', zip: '89073', door: '12' });
    expect(serialize(person)).toEqual({ address: { city: 'Ulm', zip: '89073' } });
  });

  test('checks an instance that was made by hand', () => {
    const person = Object.assign(new Person(), { address: Object.assign(new Address(), input.address) });

    expect(issuesOf(person).map(({ path }) => path)).toEqual([['address', 'zip']]);
  });

  test('runs the decorators of the groups that class-validator was given', async () => {
    expect(parsed(Person, input)).toEqual(['address.zip']);
    expect(await piped(Person, input, { groups: ['post'] })).toEqual([expect.stringContaining('zip')]);
    expect(await piped(Person, input, { groups: ['visit'] })).toBeInstanceOf(Person);
  });

  test('does not let the @IsOptional of another group excuse a value', async () => {
    class Contact {
      @v.IsOptional({ groups: ['update'] }) @v.IsString({ always: true }) name!: string;
    }
    class Card {
      @Property(Contact) contact!: Contact;
    }

    expect(await piped(Card, { contact: {} }, { groups: ['update'] })).toBeInstanceOf(Card);
    expect(await piped(Card, { contact: {} }, { groups: ['create'] })).toEqual([
      expect.stringContaining('name'),
    ]);
  });
});

test('modelOf refuses an unknown key in a model inside the class, as the pipe does', async () => {
  const [type, input, options] = [byClass(Object)(Ours), { in: { ours: 'ab', other: 1 } }, pipes[2]];

  expect(await piped(type, input, options)).toEqual(['in.property other should not exist']);
  expect(parsed(modelOf(type, options), input)).toEqual(['in.other']);
});

describe('a field with both kinds of decorator', () => {
  test('has the rules of both, and the groups choose among theirs', async () => {
    class Code {
      @Property(String) @Validate(minLength(2)) @v.IsUppercase({ groups: ['strict'] }) text!: string;
    }

    expect(parsed(Code, { text: 'a' })).toEqual(['text', 'text']);
    expect(await piped(Code, { text: 'a' }, { groups: ['strict'] })).toHaveLength(2);
    expect(await piped(Code, { text: 'a' }, { groups: ['loose'] })).toHaveLength(1);
  });

  test('is transformed once, renamed and hidden by either library', async () => {
    class Account {
      @Property(String) @Transform(({ value }) => `${value}!`, { toClassOnly: true }) motto!: string;
      @Property(String) @Expose({ name: 'nick_name' }) nick!: string;
      @Property(String) @Exclude({ toPlainOnly: true }) password!: string;
      @Property(String, { optional: true }) @Exclude() role?: string;
    }
    const input = { motto: 'a', nick_name: 'b', password: 'c', role: 'admin' };

    for (const account of [parse(Account, input), await piped(Account, input)]) {
      expect({ ...account }).toEqual({ motto: 'a!', nick: 'b', password: 'c' });
      expect([serialize(account), instanceToPlain(account)]).toEqual(
        Array(2).fill({ motto: 'a!', nick_name: 'b' }),
      );
    }
  });

  test('gets the class in @Type if it has no type of its own', async () => {
    class Outer {
      @Validate(rule('given', Boolean)) @v.ValidateNested() @Type(() => Theirs) in!: Theirs;
    }

    expect(parsed(Outer, { in: { theirs: 'x' } })).toEqual(['in.theirs']);
    expect(await piped(Outer, { in: { theirs: 'x' } })).toEqual([expect.stringContaining('in.theirs')]);
  });

  test('stays required beside @IsOptional, which relaxes it only in a subclass', async () => {
    class Same {
      @Property(String) @v.IsOptional() ours!: string;
    }
    class Relaxed extends Ours {}
    v.IsOptional()(Relaxed.prototype, 'ours');

    expect([parsed(Same, {}), await piped(Same, {})]).toEqual([
      ['ours'],
      ['ours should not be null or undefined'],
    ]);
    expect([parsed(Relaxed, {}), await piped(Relaxed, {})]).toEqual([[], expect.any(Relaxed)]);
  });

  test('loses the decorators of its parent with inherit: false', async () => {
    class Fresh extends Theirs {}
    Property(Integer, { inherit: false })(Fresh.prototype, 'theirs');

    expect([parsed(Fresh, { theirs: 1 }), await piped(Fresh, { theirs: 1 })]).toEqual([
      [],
      expect.any(Fresh),
    ]);
  });

  test('is hidden by @Exclude on its class, unless it is exposed', () => {
    @Entity()
    @Exclude()
    class Closed {
      @Property(String) @Expose() shown = 'a';
      @Property(String) secret = 'b';
    }

    expect([serialize(new Closed()), instanceToPlain(new Closed())]).toEqual([
      { shown: 'a' },
      { shown: 'a' },
    ]);
  });
});

describe('a converted class', () => {
  @Bridged({ contexts: { create: {} } })
  class Base {
    @Property(String) @Validate(minLength(2)) @v.IsLowercase() ours!: string;
  }
  class Child extends Base {
    @v.MinLength(2) theirs!: string;
  }

  test('runs the decorators that it kept, and those of a subclass, once', async () => {
    const bad = { ours: 'X', theirs: 'x' };

    expect(parsed(Child, bad)).toEqual(['ours', 'ours', 'theirs']);
    expect(await piped(Child, bad)).toHaveLength(3);
    expect(instanceToPlain(parse(Base, good))).toEqual({ ours: 'ab' });
  });

  test('is refused under an @Entity whose rules class-validator would not run', () => {
    @Entity({ rules: [rule('never', () => false)] })
    @Bridged()
    class Ruled {
      @Property(String) ours = 'ab';
    }

    expect(() => v.validateSync(new Ruled())).toThrow('Replace @Bridged()');
  });
});

describe("a mapped type of Nest's over a model", () => {
  @Entity({ naming: 'snake_case' })
  class Product {
    @Property(String) @Validate(minLength(2)) fullName!: string;
    @Property(Integer) @Validate(min(1)) unitPrice!: number;
    @Property(String, { optional: true }) @Serializable({ serialize: false }) costCode?: string;
  }
  class Edit extends PartialType(Product) {}

  test('is partial, and keeps the rules, the wire names and what is hidden', async () => {
    const input = { unit_price: 2, cost_code: 'c' };

    for (const edit of [parse(modelOf(Edit), input), await piped(Edit, input, pipes[2])]) {
      expect({ ...edit }).toEqual({ unitPrice: 2, costCode: 'c' });
      expect(instanceToPlain(edit)).toEqual({ unit_price: 2 });
    }
    expect(serialize(parse(modelOf(Edit), input))).toEqual({ unit_price: 2 });
    expect(parsed(modelOf(Edit), { unit_price: 0 })).toEqual(['unit_price']);
    expect(await piped(Edit, { unit_price: 0 })).toEqual(['unit_price must not be less than 1']);
  });

  test('refuses null with skipNullProperties: false', async () => {
    const type = PartialType(Product, { skipNullProperties: false });

    expect([parsed(modelOf(type), {}), parsed(modelOf(type), { full_name: null })]).toEqual([
      [],
      ['full_name'],
    ]);
    expect(await piped(type, { full_name: null })).toHaveLength(1);
  });

  test.each([
    ['class-validator', v.IsDefined()],
    ['a model', Validate(minLength(1))],
  ])('keeps them where a subclass adds a rule of %s', async (_name, decorate: any) => {
    class Named extends PickType(Product, ['fullName']) {}
    decorate(Named.prototype, 'fullName');

    expect(parsed(modelOf(Named), { full_name: 'a' })).toEqual(['full_name']);
    expect(await piped(Named, { full_name: 'a' })).toEqual([expect.stringContaining('2 characters')]);
  });

  test('may be declared before a class that the model names lazily', async () => {
    class Early {
      @Property(() => Late) late!: unknown;
    }
    const type = PartialType(Early);
    class Late extends Ours {}

    expect(await piped(type, { late: { ours: 'x' } })).toEqual([expect.stringContaining('late.ours')]);
  });

  test('is refused if a rule on the whole model would be lost', async () => {
    @Entity({ rules: [rule('never', () => false)] })
    class Ruled extends Ours {}
    const type = PartialType(Ruled);

    expect(() => parse(modelOf(type), { ours: 'ab' })).toThrow('Use partial');
    await expect(piped(type, { ours: 'ab' })).rejects.toThrow('Use partial');
  });
});
