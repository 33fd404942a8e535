import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import { PartialType } from '@nestjs/mapped-types';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import {
  clone,
  create,
  DefinitionError,
  isModel,
  issuesOf,
  parse,
  parseAsync,
  patch,
  pick,
  safeParse,
  serialize,
  standardSchema,
  toJsonSchema,
} from 'entt-models';
import { modelOf } from 'entt-models/bridge';
import { useModelForm } from 'entt-models/vue';
import { effectScope } from 'vue';

enum Size {
  Small,
  Large,
}

class Line {
  @v.IsString() @v.MinLength(2) sku!: string;
  @v.IsInt() @v.Min(1) quantity = 1;
}

class Order {
  @Expose({ name: 'e_mail' }) @v.IsEmail() email!: string;
  @v.IsOptional() @Transform(({ value }) => value?.trim() || undefined) @v.MaxLength(5) note?: string =
    'none';
  @v.IsOptional() @Type(() => Date) @v.IsDate() due?: Date;
  @v.IsOptional() @v.IsEnum(Size) size?: Size;
  @v.IsArray() @v.ArrayNotEmpty() @v.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @Exclude({ toPlainOnly: true }) @v.IsOptional() @v.IsString() code?: string;
}

const OrderModel = modelOf(Order, { whitelist: true });
const good = { e_mail: 'a@b.example', lines: [{ sku: 'ab' }] };

function faultsOf(type: any, input: unknown, options?: object): string[] {
  const result = safeParse(type, input, options);
  return result.ok ? [] : result.issues.map(({ wirePath, code }) => `${wirePath.join('.')}: ${code}`);
}

describe('loading', () => {
  test('gives instances of the classes, and leaves the classes as they were', () => {
    const order = parse(OrderModel, { ...good, due: '2027-01-02', note: ' hi ', other: 1 });

    expect(order).toBeInstanceOf(Order);
    expect(order.lines[0]).toBeInstanceOf(Line);
    expect({ ...order }).toEqual({
      email: 'a@b.example',
      note: 'hi',
      due: new Date('2027-01-02'),
      lines: [{ sku: 'ab', quantity: 1 }],
    });
    expect(isModel(Order)).toBe(false);
  });

  test('reports each constraint by its name, at the place in the input', () => {
    expect(faultsOf(OrderModel, { e_mail: 'a', size: 5, lines: [{ sku: 'a', quantity: 0 }] })).toEqual([
      'e_mail: isEmail',
      'size: wrongType',
      'lines.0.sku: minLength',
      'lines.0.quantity: min',
    ]);
  });

  test('gives one model for the same options, whatever else the pipe is given', () => {
    expect(modelOf(Order, { whitelist: true, transform: true })).toBe(OrderModel);
    expect(modelOf(Order)).not.toBe(OrderModel);
  });

  test('keeps, drops or refuses an unknown key as the pipe would, at any depth', () => {
    const input = { ...good, lines: [{ sku: 'ab', other: 1 }] };

    expect(parse(modelOf(Order), input).lines[0]).toHaveProperty('other', 1);
    expect(parse(OrderModel, input).lines[0]).not.toHaveProperty('other');
    expect(faultsOf(modelOf(Line, { whitelist: true, forbidNonWhitelisted: true }), input.lines[0])).toEqual([
      'other: unknownKey',
    ]);
  });

  test('lets a transform take away an initial value', () => {
    expect(parse(OrderModel, good).note).toBe('none');
    expect(parse(OrderModel, { ...good, note: ' ' }).note).toBeUndefined();
  });

  test('refuses text for a date that has no @Type, except from a database', () => {
    class Stamp {
      @v.IsDate() at!: Date;
    }
    const input = { at: '2027-01-02T00:00:00.000Z' };

    expect(faultsOf(modelOf(Stamp), input)).toEqual(['at: wrongType']);
    expect(parse(modelOf(Stamp), input, { io: 'stored' }).at).toEqual(new Date(input.at));
  });

  test('reads a renamed field by its wire name alone', () => {
    expect(parse(modelOf(Order), { ...good, email: 'other@b.example' }).email).toBe('a@b.example');
  });

  test('reads a class that holds itself, and a mapped type', () => {
    class Topic {
      @v.IsString() title!: string;
      @v.IsOptional() @v.ValidateNested({ each: true }) @Type(() => Topic) parts?: Topic[];
    }
    class Edit extends PartialType(Topic) {}

    expect(faultsOf(modelOf(Edit), { parts: [{ title: 'a', parts: [{}] }] })).toEqual([
      'parts.0.parts.0.title: required',
    ]);
  });

  test('gives the same once code is generated', () => {
    const [bad, blank] = [
      { ...good, lines: [{ sku: 'a' }] },
      { ...good, note: ' ', due: 0 },
    ];
    const answer = () => [faultsOf(OrderModel, bad), serialize(parse(OrderModel, blank))];
    const first = answer();
    for (let time = 0; time < 500; time++) answer();

    expect(answer()).toEqual(first);
  });
});

describe('an async constraint', () => {
  const IsFree = v.ValidateBy({ name: 'isFree', validator: { validate: async (name) => name !== 'taken' } });
  class Account {
    @IsFree name!: string;
  }
  class Signup {
    @Transform(({ value }) => value) @v.ValidateNested() @Type(() => Account) account!: Account;
  }

  test.each([
    ['on a field', Account, { name: 'taken' }],
    ['that class-validator reaches', Signup, { account: { name: 'taken' } }],
  ])('%s is awaited, refused or skipped, as the call says', async (_name, type: any, input) => {
    await expect(parseAsync(modelOf(type), input)).rejects.toMatchObject({ issues: [{ code: 'isFree' }] });
    expect(() => parse(modelOf(type), input)).toThrow(/use parseAsync/);
    expect(faultsOf(modelOf(type), input, { skipAsync: true })).toEqual([]);
  });
});

describe('editing', () => {
  test('a patch is transformed and checked, and changes all or nothing', () => {
    const order = parse(OrderModel, good);

    expect(() => patch(order, { note: 'new', e_mail: 'a' })).toThrow(/must be an email/);
    expect(order.note).toBe('none');
    patch(order, { note: ' new ', lines: [{ sku: 'cd' }] });
    expect(serialize(order)).toEqual({ ...good, note: 'new', lines: [{ sku: 'cd', quantity: 1 }] });
    patch(order, { note: ' ' });
    expect(order.note).toBeUndefined();
  });

  test('a patch changes a part of a nested class', () => {
    class Item {
      @v.ValidateNested() @Type(() => Line) line!: Line;
    }
    const item = parse(modelOf(Item), { line: { sku: 'ab' } });
    patch(item, { line: { quantity: 3 } });

    expect({ ...item.line }).toEqual({ sku: 'ab', quantity: 3 });
    expect(() => patch(item, { line: { quantity: 0 } })).toThrow(/line.quantity/);
  });

  test('an instance of the class itself is checked, copied and written in the place of the model', () => {
    const order = parse(OrderModel, good);
    order.lines.push(Object.assign(new Line(), { sku: 'x' }));

    expect(issuesOf(order).map(({ path }) => path)).toEqual([['lines', 1, 'sku']]);
    expect(serialize(clone(order)).lines[1]).toEqual({ sku: 'x', quantity: 1 });
    expect(() => create(OrderModel, { ...order })).toThrow(/lines.*1.*sku/);
  });

  test('a derived model keeps the constraints', () => {
    expect(faultsOf(pick(OrderModel, ['email']), { e_mail: 'a' })).toEqual(['e_mail: isEmail']);
  });

  test('a form converts text, and shows the messages of the constraints', async () => {
    const scope = effectScope();
    const form = scope.run(() => useModelForm(modelOf(Line)))!;
    form.field('sku').value = 'a';
    form.field('quantity').value = '2';
    await form.submit(() => {});

    expect(form.field('sku').error).toBe('sku must be longer than or equal to 2 characters');
    expect(form.draft.quantity).toBe(2);
    scope.stop();
  });

  test('a Standard Schema has the verdict', () => {
    expect(standardSchema(modelOf(Line))['~standard'].validate({ sku: 'a' })).toMatchObject({
      issues: [{ path: ['sku'] }],
    });
  });
});

describe('writing', () => {
  class User {
    name = 'Ann';
    @Exclude() hash = 'secret';
  }

  @Exclude()
  class Profile {
    @Expose() owner: unknown = new User();
    @Expose() @Type(() => User) friend: unknown = { name: 'Bo', hash: 'secret' };
    @Expose({ groups: ['admin'] }) role = 'staff';
    @Expose() @Transform(({ value }) => `#${value}`, { toPlainOnly: true }) rank = 1;
    internal = 'secret';
    @Expose({ name: 'is_first' }) get isFirst(): boolean {
      return this.rank === 1;
    }
  }

  test.each([undefined, 'admin'])('gives what instanceToPlain does, in the context %s', (context) => {
    const expected = instanceToPlain(new Profile(), { groups: context ? [context] : [] });

    expect(serialize(new Profile(), { as: modelOf(Profile), context })).toEqual(expected);
    expect(JSON.stringify(expected)).not.toContain('secret');
  });

  test('leaves out what is excluded, whichever library writes an instance of the model', () => {
    expect(serialize(parse(OrderModel, { ...good, code: 'secret' }))).not.toHaveProperty('code');
    expect(instanceToPlain(parse(modelOf(Profile), {}))).not.toHaveProperty('internal');
  });

  test('writes a getter that works only once the fields are loaded', () => {
    class Person {
      @v.IsString() name!: string;
      @Expose() get initial(): string {
        return this.name[0]!;
      }
    }

    expect(serialize(parse(modelOf(Person), { name: 'Ann' }))).toEqual({ name: 'Ann', initial: 'A' });
  });

  test('refuses a transform that has groups', () => {
    class Card {
      @Transform(() => '****', { groups: ['public'] }) number = '4111';
    }

    expect(() => serialize(parse(modelOf(Card), {}))).toThrow(/Use instanceToPlain/);
  });
});

test('JSON Schema has the types and limits that the constraints demand', () => {
  const schema: any = toJsonSchema(OrderModel);

  expect(schema.required).toEqual(['e_mail', 'lines']);
  expect(schema.properties).toMatchObject({
    e_mail: { type: 'string', format: 'email' },
    size: { anyOf: [{ enum: [0, 1] }, { type: 'null' }] },
    lines: { type: 'array', minItems: 1, items: { $ref: '#/$defs/Line' } },
  });
  expect(schema.$defs.Line.properties).toMatchObject({
    sku: { type: 'string', minLength: 2 },
    quantity: { type: 'integer', minimum: 1, default: 1 },
  });
});

describe('what a model cannot follow is refused, with the fix', () => {
  class Sibling {
    @Transform(({ obj }) => obj.other) a!: string;
  }
  class Careful {
    @Transform(({ obj }) => {
      try {
        return Object.keys(obj);
      } catch {
        return [];
      }
    })
    a!: string[];
  }
  class Writer {
    @Transform(({ obj }) => (obj.other = 1)) a!: string;
  }

  class Needy {
    @v.IsString() a: string;
    constructor(given: { a: string }) {
      this.a = given.a;
    }
  }
  class Promised {
    @v.ValidatePromise() a!: Promise<string>;
  }
  class Ruleless {
    @v.IsString() a!: string;
    b = 1;
  }
  class Rivals {
    @Expose({ name: 'b' }) a!: string;
    @v.IsString() b!: string;
  }
  class Tags extends Array<string> {}
  class Listed {
    @Type(() => String) a!: Tags;
  }

  test.each<[string, any, object, string]>([
    ['a transform that reads another key', Sibling, {}, 'from()'],
    ['a transform that writes another key', Writer, {}, 'from()'],
    ['a transform that hides its failure to list the keys', Careful, {}, 'from()'],
    ['a constructor that needs arguments', Needy, {}, 'with no arguments'],
    ['a promise', Promised, {}, 'Remove it'],
    [
      'a property that the pipe forbids',
      Ruleless,
      { whitelist: true, forbidNonWhitelisted: true },
      '@Allow()',
    ],
    ['a class that the pipe takes for unknown', Sibling, { forbidUnknownValues: true }, 'Give it one'],
    ['two properties with one key', Rivals, {}, 'Change a name'],
    ['a list of its own class', Listed, {}, 'the type Array'],
    ['excludePrefixes', Line, { transformOptions: { excludePrefixes: ['_'] } }, '@Exclude'],
  ])('%s', (_name, type, options, fix) => {
    const use = () => parse(modelOf(type, options), { a: 'a' });

    expect(use).toThrow(DefinitionError);
    expect(use).toThrow(fix);
  });
});
