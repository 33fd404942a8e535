// Classes as plain data, which fast-check can shrink and print, and the way from there to decorated classes.
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';

/** Each call of a function of the app, in order. A constraint with state goes by this too, so emptying it resets all. */
export const calls: string[] = [];

const noted = <T>(name: string, result: T): T => (calls.push(name), result);
const timesOf = (name: string) => calls.filter((call) => call === name).length;

/** Gives undefined but for one time in so many. */
export const seldom = <T>(times: number, arbitrary: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: times - 1 }, arbitrary);
export const someOf = <T>(times: number, ...values: T[]) => seldom(times, fc.constantFrom(...values));
export const keyOf = <T extends object>(table: T) => fc.constantFrom(...(Object.keys(table) as (keyof T)[]));

/** A record without its undefined keys: a pipe counts the keys of its options. */
export const sparse = (model: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<any> =>
  fc
    .record(model, { noNullPrototype: true })
    .map((all) => Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)));

type Rule = (options: any) => PropertyDecorator;

interface Scalar {
  design: unknown;
  good: unknown[];
  rules: Rule[];
}

const given =
  (rule: (...args: any[]) => PropertyDecorator, ...args: unknown[]): Rule =>
  (options) =>
    rule(...args, options);

export const SCALARS = {
  text: {
    design: String,
    good: ['abc', 'hello', 'xy'],
    rules: [v.IsString, v.IsNotEmpty, v.IsDefined, given(v.Length, 2, 5), given(v.Matches, /^[a-z]+$/i)],
  },
  email: { design: String, good: ['a@b.example'], rules: [given(v.IsEmail, {}), given(v.Contains, '@')] },
  choice: {
    design: String,
    good: ['on', 'off'],
    rules: [given(v.IsIn, ['on', 'off']), given(v.IsEnum, { A: 'on', B: 'off' }), given(v.NotEquals, 1)],
  },
  id: { design: String, good: ['3f2504e0-4f89-41d3-9a0c-0305e82c3301'], rules: [given(v.IsUUID, 4)] },
  count: {
    design: Number,
    good: [1, 2, 7],
    rules: [v.IsInt, v.IsPositive, given(v.IsNumber, {}), given(v.Min, 1), given(v.Max, 9)],
  },
  flag: { design: Boolean, good: [true, false], rules: [v.IsBoolean, v.IsDefined] },
  time: { design: Date, good: ['2024-05-06T07:08:09Z'], rules: [v.IsDate, given(v.MinDate, new Date(0))] },
  free: { design: Object, good: [{ a: 1, _b: [{ c: null }] }, {}], rules: [v.IsObject, v.Allow] },
} satisfies Record<string, Scalar>;

async function after<T>(ticks: number, result: () => T): Promise<T> {
  for (let tick = 0; tick < ticks; tick++) await undefined;
  return result();
}

/** Its message is the state that its last call left. */
@v.ValidatorConstraint({ name: 'remembering' })
class Remembering {
  last = '';
  validate = (value: unknown, { property }: v.ValidationArguments): unknown => this.judge(value, property);
  defaultMessage = () => `last saw ${this.last}`;

  judge(value: unknown, property: string) {
    this.last = property;
    return noted(`remembering ${property}`, value !== 'xy' && value !== 7);
  }
}

@v.ValidatorConstraint({ name: 'rememberingLater', async: true })
class RememberingLater extends Remembering {
  override validate = (value: unknown, { property }: v.ValidationArguments) =>
    after(2, () => this.judge(value, property));
}

/** It throws unless a container gives it its service. */
@v.ValidatorConstraint({ name: 'injected' })
class Injected {
  constructor(private readonly service: (value: unknown) => unknown) {}
  validate = (value: unknown) => this.service(value);
}

const own =
  (name: string, validate: (value: any, args: v.ValidationArguments) => any): Rule =>
  (options) =>
    v.ValidateBy(
      {
        name,
        constraints: [name],
        validator: {
          validate(value, args) {
            calls.push(name, `${args!.targetName}.${args!.property} ${typeof value} ${args!.constraints}`);
            return validate(value, args!);
          },
          defaultMessage: () => `$property fails $constraint1`,
        },
      },
      options,
    );

const isLiked = (value: unknown) => value !== 'xy' && value !== 7 && value !== 'off';

const OWN_RULES = {
  plain: own('plain', isLiked),
  truthy: own('truthy', (value) => (isLiked(value) ? 'yes' : 0)),
  sibling: own('sibling', (_, { object }) => isLiked((object as any).a)),
  stateful: own('stateful', () => timesOf('stateful') % 3 !== 2),
  mending: own('mending', (value, { object, property }) => {
    if (value === 'xy') Reflect.set(object, property, 'abc');
    return value !== 'xy';
  }),
  adding: own('adding', (value, { object }) => Reflect.set(object, 'added', typeof value)),
  removing: own('removing', (_, { object }) => Reflect.deleteProperty(object, 'a')),
  throwing: own('throwing', (value) => value.length !== 2),
  quick: own('quick', async (value) => isLiked(value)),
  slow: own('slow', (value) => after(9, () => isLiked(value))),
  slowAndQuick: (options) => (prototype, name) => {
    own('slow', (value) => after(9, () => isLiked(value)))(options)(prototype, name);
    own('quick', async (value) => isLiked(value))(options)(prototype, name);
  },
  sometimesAsync: own('sometimesAsync', (value) => isLiked(value) || Promise.resolve(false)),
  remembering: (options) => v.Validate(Remembering, options),
  rememberingLater: (options) => v.Validate(RememberingLater, options),
  injected: (options) => v.Validate(Injected, options),
} satisfies Record<string, Rule>;

const service = (value: unknown) => noted('service', isLiked(value));
const injected = new Injected(service);

/** The arguments of `useContainer`. */
export const CONTAINERS = {
  none: [undefined],
  // Nest's throws for a class that is no provider.
  strict: [
    { get: (type: unknown) => (type === Injected ? injected : assert.fail()) },
    { fallbackOnErrors: true },
  ],
  transient: [{ get: (type: any) => new type(service) }],
  remote: [
    { get: (type: unknown) => type === Injected && new Injected((value) => after(3, () => service(value))) },
    { fallback: true },
  ],
} satisfies Record<string, unknown[]>;

const CONDITIONS = {
  optional: v.IsOptional,
  present: given(v.ValidateIf, (_: unknown, value: unknown) => noted('present', value !== undefined)),
  ifSibling: given(v.ValidateIf, (object: any) => noted('ifSibling', object.b)),
  everyOther: given(v.ValidateIf, () => noted('everyOther', timesOf('everyOther') % 2 === 0)),
  promised: v.ValidatePromise,
} satisfies Record<string, Rule>;

const TRANSFORMS = {
  same: ({ value }) => value,
  trim: ({ value }) => (typeof value === 'string' ? value.trim() : value),
  careless: ({ value }) => value.toLowerCase(),
  fallback: ({ value }) => value ?? 'abc',
  raw: ({ obj, key }) => obj[key],
  sibling: ({ value, obj }) => obj.a ?? value,
  nothing: () => undefined,
  writes: ({ value, obj }) => ((obj.b = 'hello'), value),
  deletes: ({ value, obj }) => (delete obj.c, value),
  writesDate: ({ value, obj }) => ((obj.c = new Date(5)), value),
  writesCollections: ({ value, obj }) => {
    Object.assign(obj, { b: new Set([obj.b]), c: new Map([['k', obj.c]]) });
    return value;
  },
  toSet: ({ value }) => (Array.isArray(value) ? new Set(value) : value),
  toMap: ({ value }) => (Array.isArray(value) ? new Map(value.map((item) => [item?.a, item])) : value),
  toBytes: ({ value }) => (typeof value === 'object' ? Buffer.from('ab') : value),
  toGaps: ({ value }) => (Array.isArray(value) ? Object.assign([], { 1: value[0] }) : value),
  toFunction:
    ({ value }) =>
    () =>
      value,
} satisfies Record<string, (params: any) => unknown>;

const groups = (times: number) => someOf<string[]>(times, ['x'], ['y'], ['x', 'y'], []);

const ruleOptions = sparse({
  groups: groups(6),
  always: someOf(8, true, false),
  message: someOf(6, '$property of $target is not $value', 'function'),
  context: someOf(12, { code: 1 }),
  validateIf: someOf(8, 'never', 'sibling'),
});

const directions = { toClassOnly: someOf(5, true), toPlainOnly: someOf(6, true) };
const audience = { ...directions, groups: groups(5), since: someOf(6, 1, 2), until: someOf(8, 2, 3) };

export const NAMES = ['a', 'b', 'c', 'd', '_e', '1', 'push'];

const fields = fc.record({
  name: fc.oneof({ arbitrary: fc.constantFrom(...NAMES), weight: 60 }, fc.constant('valueOf')),
  scalar: keyOf(SCALARS),
  /** It holds an earlier class, if there is one. */
  nested: seldom(
    2,
    fc.record({
      index: fc.nat(3),
      by: fc.constantFrom('type', 'type', 'type', 'tag', 'keptTag', 'function', 'design'),
      times: fc.constantFrom(1, 1, 1, 1, 0, 2),
    }),
  ),
  holder: fc.oneof(
    { arbitrary: fc.constantFrom('one', 'one', 'list'), weight: 12 },
    fc.constantFrom('set', 'map', 'ownList'),
  ),
  isConverted: fc.boolean(),
  rules: fc.array(fc.tuple(fc.nat(4), ruleOptions), { minLength: 1, maxLength: 2 }),
  isBare: someOf(12, true),
  own: seldom(3, fc.tuple(keyOf(OWN_RULES), ruleOptions)),
  condition: seldom(2, fc.tuple(fc.oneof(fc.constant('optional' as const), keyOf(CONDITIONS)), ruleOptions)),
  transforms: seldom(4, fc.array(fc.tuple(keyOf(TRANSFORMS), sparse(audience)), { maxLength: 2 })),
  expose: seldom(4, sparse({ ...audience, name: someOf(3, 'alias', 'a', 'b') })),
  exclude: seldom(16, sparse(directions)),
  member: someOf(3, 'declared', 'initial', 'initial', 'getter', 'accessors', 'method', 'gaps'),
});

export const classSpecs = fc.array(
  fc.record({
    fields: fc.uniqueArray(fields, { minLength: 1, maxLength: 3, selector: ({ name }) => name }),
    base: seldom(
      3,
      fc.record({
        index: fc.nat(3),
        by: fc.constantFrom('extends', 'extends', 'partial', 'pick', 'omit', 'intersection'),
      }),
    ),
    strategy: someOf(10, 'exclude', 'expose', 'both'),
    returnsAnother: someOf(40, true),
  }),
  { minLength: 1, maxLength: 4 },
);

type Drawn<A> = A extends fc.Arbitrary<infer T> ? T : never;
export type ClassSpec = Drawn<typeof classSpecs>[number];
export type FieldSpec = Drawn<typeof fields>;

export interface Built {
  type: any;
  /** With the inherited ones. */
  fields: { spec: FieldSpec; inner: Built[] }[];
}

class OwnList extends Array {}

const HOLDERS: Record<string, unknown> = { list: Array, set: Set, map: Map, ownList: OwnList };

function optionsOf({ message, validateIf, ...rest }: any, each: boolean) {
  return {
    ...rest,
    each,
    message: message === 'function' ? (args: any) => `${args.property} is ${typeof args.value}` : message,
    validateIf: validateIf && ((object: any) => noted('validateIf', validateIf === 'sibling' && object.a)),
  };
}

function typeDecorator({ nested, scalar, isConverted }: FieldSpec, [first, second]: Built[]) {
  if (!first) return isConverted || scalar === 'time' ? Type(() => SCALARS[scalar].design) : undefined;
  if (nested!.by === 'design') return undefined;
  if (nested!.by === 'type') return Type(() => first.type);
  if (nested!.by === 'function')
    return Type((help) => noted(`type of ${help!.property}`, help!.object.a ? first.type : second!.type));
  const subTypes = [first, second!].map(({ type }, index) => ({ name: `kind${index}`, value: type }));
  return Type(() => first.type, {
    discriminator: { property: 'kind', subTypes },
    keepDiscriminatorProperty: nested!.by === 'keptTag',
  });
}

function decoratorsOf(spec: FieldSpec, inner: Built[]): (PropertyDecorator | undefined)[] {
  const { rules, design } = SCALARS[spec.scalar];
  const each = spec.holder !== 'one';
  const [[, first]] = spec.rules;
  const checks: PropertyDecorator[] = inner.length
    ? Array.from({ length: spec.nested!.times }, () => v.ValidateNested(optionsOf(first, each)))
    : spec.rules.map(([index, options]) => rules[index % rules.length]!(optionsOf(options, each)));
  if (spec.holder === 'list' && spec.isConverted) checks.push(v.IsArray(), v.ArrayMaxSize(2));
  return [
    Reflect.metadata('design:type', HOLDERS[spec.holder] ?? inner[0]?.type ?? design),
    typeDecorator(spec, inner),
    ...(spec.isBare ? [] : checks),
    spec.own && OWN_RULES[spec.own[0]](optionsOf(spec.own[1], each)),
    spec.condition && CONDITIONS[spec.condition[0]](optionsOf(spec.condition[1], false)),
    ...(spec.transforms ?? []).map(([name, options]) =>
      Transform((params) => {
        calls.push(`${name} ${params.key} ${params.type} ${JSON.stringify(params.options)}`);
        return TRANSFORMS[name](params);
      }, options),
    ),
    spec.expose && Expose(spec.expose),
    spec.exclude && Exclude(spec.exclude),
  ];
}

/** A copy, because a transform may write to it, and the second pipe would then start from other data. */
function goodValueOf(scalar: FieldSpec['scalar']): unknown {
  return JSON.parse(JSON.stringify(SCALARS[scalar].good[0]));
}

function defineMember(prototype: object, { name, member, scalar }: FieldSpec) {
  const held = new WeakMap<object, unknown>();
  const descriptors: Record<string, PropertyDescriptor & ThisType<object>> = {
    getter: { get: () => structuredClone(goodValueOf(scalar)) },
    method: { value: () => goodValueOf(scalar), writable: true },
    accessors: {
      get() {
        return held.get(this);
      },
      set(value) {
        held.set(this, noted(`set ${name}`, value));
      },
    },
  };
  if (descriptors[member!]) Object.defineProperty(prototype, name, descriptors[member!]!);
}

function initialize(instance: object, { name, member, scalar }: FieldSpec) {
  const good = goodValueOf(scalar);
  const initials = { declared: undefined, initial: good, gaps: Object.assign([], { 2: good }) };
  if (!member || !(member in initials)) return;
  const value = JSON.stringify(good).startsWith('{') && member === 'initial' ? {} : (initials as any)[member];
  Object.defineProperty(instance, name, { value, writable: true, enumerable: true, configurable: true });
}

function baseOf({ base }: ClassSpec, earlier: Built[]): Built {
  if (!base || !earlier.length) return { type: class {}, fields: [] };
  const [parent, other] = [0, 1].map((step) => earlier[(base.index + step) % earlier.length]!);
  const { type, fields } = parent!;
  const names = [fields[0]!.spec.name];
  if (base.by === 'partial') return { type: PartialType(type), fields };
  if (base.by === 'pick') return { type: PickType<any, any>(type, names), fields: fields.slice(0, 1) };
  if (base.by === 'omit') return { type: OmitType<any, any>(type, names), fields: fields.slice(1) };
  if (base.by === 'extends') return parent!;
  return { type: IntersectionType(type, other!.type), fields: [...fields, ...other!.fields] };
}

/** Defines the classes, of which each may extend or hold the earlier ones, and gives the last. */
export function build(specs: ClassSpec[]): Built {
  const built: Built[] = [];
  for (const spec of specs) {
    const base = baseOf(spec, built);
    const type = class extends base.type {
      constructor() {
        super();
        for (const field of spec.fields) initialize(this, field);
        if (spec.returnsAnother) return { ...this };
      }
    };
    Object.defineProperty(type, 'name', { value: `Class${built.length}` });
    const fields = spec.fields.map((field) => {
      const steps = field.nested && built.length ? [0, 1] : [];
      const inner = steps.map((step) => built[(field.nested!.index + step) % built.length]!);
      defineMember(type.prototype, field);
      for (const decorate of decoratorsOf(field, inner)) decorate?.(type.prototype, field.name);
      return { spec: field, inner };
    });
    if (spec.strategy && spec.strategy !== 'expose') Exclude()(type);
    if (spec.strategy && spec.strategy !== 'exclude') Expose()(type);
    built.push({ type, fields: [...base.fields, ...fields] });
  }
  return built.at(-1)!;
}
