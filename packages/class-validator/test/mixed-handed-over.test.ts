import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import {
  Exclude,
  Expose,
  instanceToInstance,
  instanceToPlain,
  plainToClassFromExist,
  plainToInstance,
} from 'class-transformer';
import * as transformerPackage from 'class-transformer';
import { validate, validateOrReject, validateSync } from 'class-validator';
import {
  defineModel,
  EnTT,
  Entity,
  from,
  Integer,
  min,
  minLength,
  parse,
  Property,
  rule,
  Serializable,
  serialize,
  to,
  Unknown,
  Validate,
} from 'entt-models';
import { accelerate } from 'entt-models/bridge';
import { Exposed, inGroups, ModelOptions, Transformed } from 'entt-models/class-validator';
import { piped } from './support/verdicts';

const props = {
  fullName: { type: String, rules: minLength(2), alias: 'full_name' },
  joinedAt: { type: Date, optional: true },
  password: { type: String, serialize: false },
  isAdmin: { type: Boolean, default: false, deserialize: false },
} as const;

class Decorated {
  @Property(String) @Validate(minLength(2)) @Serializable({ alias: 'full_name' }) fullName!: string;
  @Property(Date, { optional: true }) joinedAt?: Date;
  @Property(String) @Serializable({ serialize: false }) password!: string;
  @Property(Boolean) @Serializable({ deserialize: false }) isAdmin = false;
}
class WithProps extends EnTT {
  static props = props;
}
@Entity()
class Wrapped extends Decorated {}
@ModelOptions({ whitelist: true })
class WithOptions extends Decorated {}

const interceptor = new ClassSerializerInterceptor(new Reflector(), { transformerPackage });

const good = { full_name: 'Ann', joinedAt: '2027-01-02T00:00:00.000Z', password: 'secret' };
const shown = { full_name: 'Ann', joinedAt: good.joinedAt, isAdmin: false };

describe.each<[string, any]>([
  ['decorators', Decorated],
  ['static props', WithProps],
  ['defineModel', defineModel('Defined', props)],
  ['@Entity', Wrapped],
  ['@ModelOptions', WithOptions],
])('a model by %s', (_name, type) => {
  test.each([
    {},
    { whitelist: true, forbidNonWhitelisted: true },
    { groups: ['any'], skipMissingProperties: true, stopAtFirstError: true, forbidUnknownValues: true },
    { transformOptions: { excludeExtraneousValues: true } },
    { transformOptions: { strategy: 'excludeAll' as const, exposeDefaultValues: true } },
  ])('gives its values and its verdict to a pipe with %j', async (options) => {
    const plain = new ValidationPipe({ transform: true, ...options });
    for (const pipe of [plain, accelerate(plain)]) {
      const user = await piped(type, { ...good, isAdmin: true }, pipe);
      expect(user).toBeInstanceOf(type);
      expect({ ...user }).toEqual({ ...(parse(type, good) as object) });
      expect(await piped(type, { full_name: 'A', joinedAt: 'soon' }, pipe)).toEqual([
        'full_name must be longer than or equal to 2 characters',
        'joinedAt must be a valid Date',
        'password should not be null or undefined',
      ]);
    }
  });

  test('drops an unknown key, which a pipe can still forbid', async () => {
    expect((await piped(type, { other: 1, ...good })).other).toBeUndefined();
    expect(await piped(type, { ...good, other: 1 }, { whitelist: true, forbidNonWhitelisted: true })).toEqual(
      ['property other should not exist'],
    );
  });

  test("gives its verdict to the app's own loader", async () => {
    const user: any = plainToInstance(type, good);
    expect([validateSync(user), await validate(user)]).toEqual([[], []]);

    user.fullName = 'A';
    expect(validateSync(user).map(({ property }) => property)).toEqual(['fullName']);
    await expect(validateOrReject(user)).rejects.toHaveLength(1);
  });

  test.each([
    {},
    { strategy: 'excludeAll' as const },
    { excludeExtraneousValues: true },
    { groups: ['any'] },
  ])('is written as by serialize, with %j', (options) => {
    const user = Object.assign(parse(type, good) as object, { undeclared: 'secret' });

    expect(instanceToPlain(user, options)).toEqual(shown);
    expect(instanceToPlain(user, options)).not.toHaveProperty('password');
    expect(interceptor.serialize([user], options)).toEqual([shown]);
  });
});

describe('checking', () => {
  test('a rule on the whole model is reported, on its field if it names one', async () => {
    @Entity({
      rules: [
        rule('order', ({ low, high }) => low <= high, { path: 'low', message: 'must not pass high' }),
        rule('span', ({ low, high }) => high - low < 10, { message: 'The span is too wide' }),
      ],
    })
    class Range {
      @Property(Integer) low!: number;
      @Property(Integer) high!: number;
    }

    expect(await piped(Range, { low: 2, high: 1 })).toEqual(['low must not pass high']);
    expect(await piped(Range, { low: 1, high: 99 }, { skipMissingProperties: true })).toEqual([
      'The span is too wide',
    ]);
  });

  test('each rule runs once, and an async one only for a caller that waits', async () => {
    const asked: string[] = [];
    class Plain {
      @Property(String) @Validate(rule('any', () => asked.push('plain') > 0)) name!: string;
      @Property(String) other = 'a';
    }
    class Signup {
      @Property(String)
      @Validate(rule('taken', async () => !asked.push('async'), { message: 'is taken' }))
      name!: string;
    }

    expect(await piped(Plain, { name: 'a' })).toBeInstanceOf(Plain);
    expect(validateSync(plainToInstance(Signup, { name: 'a' }))).toEqual([]);
    expect(await piped(Signup, { name: 'a' })).toEqual(['name is taken']);
    expect(asked).toEqual(['plain', 'async']);
  });

  test('what only the input shows is refused too, until the field is given another value', async () => {
    @Entity({ unknownKeys: 'reject' })
    class Strict {
      @Property(String) @Transformed(({ value }) => decodeURIComponent(value)) text!: string;
    }
    class Outer {
      @Property(Strict) inner!: Strict;
    }
    const strict = plainToInstance(Strict, { text: '%' });

    expect(await piped(Strict, { text: 'a', other: 1 })).toEqual(['property other should not exist']);
    expect(await piped(Outer, { inner: { text: 'a', other: 1 } })).toEqual([
      'property inner.other should not exist',
    ]);
    expect(validateSync(strict)).toHaveLength(1);
    strict.text = 'a';
    expect(validateSync(strict)).toEqual([]);
  });

  test.each([[[]], ['text']])('a body of %j is refused, though no field is required', async (body) => {
    class Filter {
      @Property(String, { optional: true }) name?: string;
    }

    expect(await piped(Filter, body)).toEqual(['value must be an object']);
  });

  test('a group chooses the context of its name, also inside', async () => {
    @ModelOptions({ contexts: { create: {} } })
    class Login {
      @Property(String) @Validate(inGroups(['create'], minLength(8))) password!: string;
    }
    class Outer {
      @Property(Login) login!: Login;
    }
    const input = { login: { password: 'short' } };

    expect(await piped(Outer, input, { groups: ['other', 'create'] })).toHaveLength(1);
    expect(await piped(Outer, input, { groups: ['other'] })).toBeInstanceOf(Outer);
  });

  test('a context that leaves fields out has to be given to the load too', async () => {
    @Entity({ contexts: { signup: { exclude: ['role'] } } })
    class User {
      @Property(String) name!: string;
      @Property(String) role = 'guest';
    }
    const [input, groups] = [{ name: 'Ann', role: 'admin' }, ['signup']];

    await expect(piped(User, input, { groups })).rejects.toThrow("transformOptions: { groups: ['signup'] }");
    expect(await piped(User, input, { groups, transformOptions: { groups } })).toMatchObject({
      role: 'guest',
    });
  });
});

describe('loading', () => {
  test('a subclass has its own naming, and a getter takes no input', async () => {
    class Base {
      @Property(String) firstName!: string;
      @Property(String) get shortName(): string {
        return this.firstName[0]!;
      }
    }
    @Entity({ naming: 'snake_case' })
    class Snake extends Base {}
    const wire = { first_name: 'Ann', short_name: 'A' };

    expect(instanceToPlain(await piped(Base, { firstName: 'Ann' }))).toEqual({
      firstName: 'Ann',
      shortName: 'A',
    });
    expect(instanceToPlain(await piped(Snake, wire))).toEqual(wire);
  });

  test('a field is read from its paths, which are no unknown keys', async () => {
    class Place {
      @Property(Number) @from('geo.lat') lat!: number;
      @Property(Number) @from('geo.lng') lng!: number;
    }
    const options = {
      whitelist: true,
      forbidNonWhitelisted: true,
      transformOptions: { exposeDefaultValues: true },
    };

    expect({ ...(await piped(Place, { geo: { lat: 1, lng: 2 } }, options)) }).toEqual({ lat: 1, lng: 2 });
  });

  test('implicit conversion reads text as a query would', async () => {
    class Page {
      @Property(Integer) @Validate(min(1)) size!: number;
      @Property(Boolean) all!: boolean;
    }
    const [query, transformOptions] = [{ size: '2', all: 'false' }, { enableImplicitConversion: true }];

    expect({ ...(await piped(Page, query, { transformOptions })) }).toEqual({ size: 2, all: false });
    expect(await piped(Page, query)).toHaveLength(2);
  });

  test('an instance that exists keeps what the input lacks', () => {
    const user = plainToClassFromExist(parse(Decorated, good), { full_name: 'Bo' });

    expect([user.fullName, user.password]).toEqual(['Bo', 'secret']);
  });

  test('old data is migrated', () => {
    @Entity({ migrations: [({ count }) => ({ size: count })] })
    class Page {
      @Property(Integer) size = 1;
    }

    expect({ ...plainToInstance(Page, { count: 5 }) }).toEqual({ size: 5 });
  });

  test('a set function runs once, or the model is refused', () => {
    class Plain {
      @Property(String, { set: (text) => `${text}!` }) text!: string;
    }
    @Entity()
    class Live extends Plain {}

    expect(plainToInstance(Plain, { text: 'a' }).text).toBe('a!');
    expect(() => plainToInstance(Live, { text: 'a' })).toThrow('Use parse');
  });

  test('a model with subtypes is refused, and one of them is loaded', () => {
    @Entity({ subtypes: () => [Dog] })
    class Pet {
      @Property(String) name!: string;
    }
    class Dog extends Pet {}

    expect(() => plainToInstance(Pet, { name: 'Rex' })).toThrow('Use parse');
    expect(plainToInstance(Dog, { name: 'Rex' }).name).toBe('Rex');
  });

  test('instanceToInstance is refused where it would rename a field', () => {
    expect(() => instanceToInstance(parse(Decorated, good))).toThrow('Use clone');
  });
});

describe('writing', () => {
  class Team {
    @Property([Decorated]) members!: Decorated[];
    @Property(Unknown) notes: unknown = { size: { get: [{ deep: 1 }] } };
    @Property(Integer) @Serializable({ serialize: ['admin'] }) budget = 5;
  }
  const team = parse(Team, { members: [good] });

  test.each([{ strategy: 'excludeAll' as const }, { excludeExtraneousValues: true }])(
    'what is nested comes out whole with %j',
    (options) => {
      expect(instanceToPlain(team, options)).toEqual({ members: [shown], notes: team.notes });
    },
  );

  test('a field with no type keeps a date, and hides what an instance in it excludes', () => {
    class Row {
      id = 1;
      @Exclude() hash = 'secret';
    }
    const written = (notes: unknown) => instanceToPlain(Object.assign(new Team(), { notes })).notes;

    expect(written(new Date(good.joinedAt))).toBe(good.joinedAt);
    expect(written({ rows: [new Row()] })).toEqual({ rows: [{ id: 1 }] });
  });

  test('groups show the fields of their contexts', () => {
    expect(instanceToPlain(team, { groups: ['admin', 'other'] })).toEqual(
      serialize(team, { context: 'admin' }),
    );
    expect(instanceToPlain(team, { groups: ['other'] }).budget).toBeUndefined();
  });

  test('a row is written as the type that a serializer names', () => {
    const row = { fullName: 'Ann', password: 'secret', isAdmin: true };

    expect(interceptor.serialize(row, { type: Decorated })).toEqual({ full_name: 'Ann', isAdmin: true });
  });

  test.each([
    ['@Expose', Expose()],
    ['@Exposed', Exposed()],
  ])('a model that chooses fields with %s keeps its choice under excludeAll', (_name, decorate) => {
    class Choosy {
      @Property(String) shown = 'a';
      @Property(String) other = 'b';
    }
    decorate(Choosy.prototype, 'shown');

    expect(instanceToPlain(new Choosy(), { strategy: 'excludeAll' })).toEqual({ shown: 'a' });
    expect(instanceToPlain(new Choosy())).toEqual({ shown: 'a', other: 'b' });
    expect(plainToInstance(Choosy, { other: 'c' }, { excludeExtraneousValues: true }).other).toBe('b');
  });

  test('a path or a version is refused', () => {
    class Place {
      @Property(Number) @to('geo.lat') lat = 1;
    }
    @Entity({ migrations: [(data) => data] })
    class Versioned {
      @Property(Number) lat = 1;
    }

    expect(() => instanceToPlain(new Place())).toThrow('Use serialize');
    expect(() => instanceToPlain(new Versioned())).toThrow('Use serialize');
  });
});

describe('options that keep only what is exposed', () => {
  class Owner {
    @Expose() @Property(Integer) id = 1;
    @Property(String) hash = 'a';
  }
  class View {
    @Property(Owner) owner = new Owner();
  }

  test('are refused where a model inside a model would keep more', () => {
    expect(() => plainToInstance(View, { owner: {} }, { excludeExtraneousValues: true })).toThrow(
      /do not reach Owner inside the model View.*excludeExtraneousValues: true/,
    );
    expect(() => instanceToPlain(new View(), { strategy: 'excludeAll' })).toThrow('excludeAll: true');
  });
});

test('a rule that needs services is told that class-validator has none', async () => {
  class Signup {
    @Property(String)
    @Validate(rule('isFree', async (name: string, _, { services }: any) => services.users.isFree(name)))
    name = 'a';
  }
  await expect(validate(new Signup())).rejects.toThrow(
    'asked its services for users, and class-validator has none',
  );
});
