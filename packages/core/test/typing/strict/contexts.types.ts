// What the strict checks know of contexts. The consumer tests hold each compiler's message to the words after each directive.
import { expectTypeOf } from 'expect-type';
import {
  EnTT,
  Entity,
  Property,
  Serializable,
  Unknown,
  codec,
  defineModel,
  intersect,
  mapOf,
  minLength,
  omit,
  parse,
  parseAsync,
  parseJson,
  parsePatch,
  parsePatchAsync,
  partial,
  pick,
  safeParse,
  serialize,
  stringify,
  unionOf,
  validate,
  validateAsync,
  type EntityOptions,
  type LoadOptions,
  type SerializeOptions,
  type TypeSpec,
  type Wire,
  type WireInput,
} from 'entt-models';
import { Order, input, order } from '../models';

declare const text: string;
declare const flag: boolean;

export const Note = defineModel(
  'Note',
  {
    text: String,
    draft: { type: String, serialize: ['owner'] },
    flagged: { type: Boolean, serialize: ['admin'], deserialize: ['admin', 'import'] },
  },
  { contexts: { brief: { include: ['text'] } } },
);
export const User = defineModel(
  'User',
  {
    id: Number,
    fullName: String,
    email: { type: String, serialize: ['owner', 'admin'] },
    password: { type: String, serialize: false },
    notes: [Note],
    audit: { type: Note, serialize: ['admin'] },
  },
  {
    naming: 'snake_case',
    methods: { greet: () => 'Hello' },
    contexts: {
      card: { include: ['fullName', 'password', 'email'] },
      create: { exclude: ['id', 'notes'], optional: ['fullName'], rules: { password: minLength(8) } },
      feed: { include: ['notes'], nested: { notes: 'owner' } },
      own: { include: ['notes'], nested: { notes: false }, rules: { notes: (notes) => notes.length > 0 } },
    },
  },
);
const user = User.parse(input);
const note = Note.parse(input);

// What is written in a context has that context's fields.
{
  expectTypeOf(user.serialize({ context: 'card' })).toEqualTypeOf<{ full_name: string }>();
  expectTypeOf(user.serialize('object', { context: 'card' })).toEqualTypeOf<{ full_name: string }>();
  expectTypeOf(user.serialize('json', { context: 'card' })).toBeString();
  expectTypeOf(serialize(user, { context: 'create', limits: {} })).toEqualTypeOf<{ full_name?: string }>();
  expectTypeOf(serialize(user, { context: 'own' })).toEqualTypeOf<{ notes: { text: string }[] }>();
  expectTypeOf(serialize({ page: [user] }, { context: 'feed' })).toEqualTypeOf<{
    page: { notes: { text: string; draft: string }[] }[];
  }>();
  expectTypeOf(serialize(user, { context: ['owner', 'admin'] })).toEqualTypeOf<{
    id: number;
    full_name: string;
    email: string;
    notes: { text: string; draft: string; flagged: boolean }[];
    audit: { text: string; flagged: boolean };
  }>();
  expectTypeOf(serialize(user, { context: ['create', 'card'] })).toEqualTypeOf<{ full_name: string }>();
  expectTypeOf(serialize(note, { context: flag ? 'owner' : 'admin' })).toEqualTypeOf<
    { text: string; draft: string } | { text: string; flagged: boolean }
  >();
  expectTypeOf(serialize(note, { context: flag ? 'brief' : undefined })).toEqualTypeOf<
    { text: string } | Wire<typeof Note>
  >();

  enum Role {
    Admin = 'admin',
  }
  const Pay = defineModel(
    'Pay',
    { id: Number, sum: { type: Number, serialize: [Role.Admin] } },
    { contexts: { [Role.Admin]: { exclude: ['id'] } } },
  );
  expectTypeOf(Pay.parse(input).serialize({ context: 'admin' })).toEqualTypeOf<{ sum: number }>();
  expectTypeOf(note.serialize({ context: Role.Admin })).toEqualTypeOf<{ text: string; flagged: boolean }>();

  class Link {
    href = '';
  }
  const link = codec({
    name: 'link',
    wire: String,
    is: () => true,
    decode: () => new Link(),
    encode: ({ href }) => href,
  });
  const Shelf = defineModel('Shelf', { link, byKey: mapOf(Note), any: unionOf(Note, Date) });
  expectTypeOf(Shelf.parse(input).serialize({ context: 'brief' })).toEqualTypeOf<{
    link: string;
    byKey: Record<string, { text: string }>;
    any: string | { text: string };
  }>();
}

// `Wire` and `WireInput` name a context.
{
  expectTypeOf<Wire<typeof User, undefined, 'card'>>().toEqualTypeOf<{ full_name: string }>();
  expectTypeOf<Wire<typeof Note, undefined, ['brief', 'owner']>>().toEqualTypeOf<{
    text: string;
    draft: string;
  }>();
  expectTypeOf<Wire<typeof Note, undefined, []>>().toEqualTypeOf<Wire<typeof Note>>();
  expectTypeOf<Wire<typeof Note, undefined, string>>().toEqualTypeOf<Wire<typeof Note>>();
  expectTypeOf<keyof WireInput<typeof Note, undefined, 'owner'>>().toEqualTypeOf<'text' | 'draft'>();
  expectTypeOf<WireInput<typeof Note, undefined, 'import'>['flagged']>().toBeBoolean();
  expectTypeOf<WireInput<typeof User, undefined, 'create'>['full_name']>().toEqualTypeOf<
    string | undefined
  >();
}

// A derived model has the contexts of its source.
{
  const named = pick(User, ['id', 'fullName']).parse(input, { context: 'admin' });
  expectTypeOf(named.serialize({ context: 'card' })).toEqualTypeOf<{ full_name: string }>();
  expectTypeOf(omit(Note, ['text']).parse(input).serialize({ context: 'owner' })).toEqualTypeOf<{
    draft: string;
  }>();
  expectTypeOf(partial(Note).parse(input).serialize({ context: 'brief' })).toEqualTypeOf<{ text?: string }>();
  // @ts-expect-error: there is no context 'brief'
  named.serialize({ context: 'brief' });

  class Memo extends Note {}
  expectTypeOf(Memo.parse(input).serialize({ context: 'brief' })).toEqualTypeOf<{ text: string }>();
}

// A class tells its contexts in its hints.
@Entity({ contexts: { card: { include: ['name'] } } })
export class Team extends EnTT {
  declare readonly '~hints'?: {
    contexts: { card: { include: ['name'] } };
    fields: { budget: { serialize: ['staff'] } };
  };
  @Property(String) name!: string;
  @Property(Number) @Serializable({ serialize: ['staff'] }) budget!: number;
  @Property([() => Team]) parts!: Team[];

  // In a method, `this` may be a subclass with other contexts.
  show(): number {
    this.validate({ context: 'other' });
    return serialize(this, { context: 'other' }) + this.serialize({ context: 'card' });
  }
}
export class Squad extends Team {
  declare readonly '~hints'?: Team['~hints'] & { contexts: { bare: { exclude: ['parts'] } } };
  @Property(Number) size!: number;
}
export class Plain {
  declare readonly '~hints'?: { contexts: object; fields: { cost: { serialize: ['staff'] } } };
  @Property(Number) @Serializable({ serialize: ['staff'] }) cost!: number;
}
export class Letter extends Note {
  declare readonly '~hints'?: { contexts: { sent: { include: ['to'] } } };
  @Property(String) to!: string;
}
{
  const team = Team.parse(input);
  expectTypeOf(team.serialize({ context: 'card' })).toEqualTypeOf<{ name: string }>();
  expectTypeOf(team.serialize({ context: 'staff' }).parts[0]!.parts[0]!.budget).toBeNumber();
  expectTypeOf(new Squad().serialize({ context: 'bare' })).toEqualTypeOf<{ name: string; size: number }>();
  expectTypeOf(serialize(new Plain(), { context: 'staff' })).toEqualTypeOf<{ cost: number }>();
  expectTypeOf(pick(Team, ['budget']).parse(input).serialize({ context: 'staff' }).budget).toBeNumber();
  expectTypeOf(Letter.parse(input).serialize({ context: ['sent', 'brief'] })).toEqualTypeOf<{
    text: string;
    to: string;
  }>();
  // @ts-expect-error: there is no context 'staf'
  team.serialize({ context: 'staf' });
  // @ts-expect-error: there is no context 'staf'
  parse(Plain, input, { context: 'staf' });
}

// A misspelt context does not compile.
{
  // @ts-expect-error: there is no context 'admn'
  serialize(user, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  serialize(new Map([['a', [user]]]), { context: ['owner', 'admn'], omitEmpty: true });
  // @ts-expect-error: there is no context 'admn'
  serialize({ text: '' }, { as: [Note], context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  stringify(user, { context: ['admn'] });
  // @ts-expect-error: there is no context 'admn'
  user.serialize({ context: 'admn', exclude: ['id'] });
  // @ts-expect-error: there is no context 'admn'
  user.serialize('json', { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  parse([User], input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  safeParse(User, input, { context: 'admn', source: 'query' });
  // @ts-expect-error: there is no context 'admn'
  parseAsync(() => User, input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  parseJson(User, text, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  parsePatch(User, input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  parsePatchAsync(User, input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  validate([user], { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  validateAsync(user, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  User.parse(input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  User.safeParse(input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  User.parseAsync(input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  User.parseJson(text, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  User.parsePatch(input, { context: 'admn' });
  // @ts-expect-error: there is no context 'admn'
  user.validate({ context: 'admn' });
  // @ts-expect-error: there is no context 'admin'
  defineModel('Bare', { id: Number }).parse(input, { context: 'admin' });

  // @ts-expect-error: 'contxt' does not exist
  User.parse(input, { source: 'query', contxt: 'admin' });
  // @ts-expect-error: 'exlude' does not exist
  defineModel('Bare', { id: Number }, { contexts: { all: { optional: [], exlude: ['id'] } } });
  // @ts-expect-error: is not assignable
  User.parse(input, { context: ['admin'] });

  User.parse(input, { context: 'import', services: { list: [] } });
  expectTypeOf(user.validate({ context: 'brief' })).toEqualTypeOf<typeof user>();
  serialize({ text: '' }, { as: Note, context: 'admin' });
}

// Where the compiler cannot know every name, any compiles, and the result is `any`.
{
  const other = { context: 'other' } as const;
  class Wider extends Note {
    @Property(String) @Serializable({ serialize: ['other'] }) more!: string;
  }
  class Secretive extends Note {
    @Property(String) @Serializable({ serialize: ['other'] }) private more!: string;
  }
  class Cut extends omit(Team, ['name']) {
    @Property(String) @Serializable({ serialize: ['other'] }) more!: string;
  }
  const props = { id: Number };
  const contexts = { other: { include: ['id'] } };
  const options: EntityOptions = { contexts };
  const Holder = defineModel('Holder', { note: Note, orders: mapOf([Order]) });
  const Family = defineModel('Family', props, { subtypes: () => [Order] });
  const Explicit = defineModel<typeof props>('Explicit', props, { contexts });

  expectTypeOf(order.serialize(other)).toBeAny();
  expectTypeOf(Wider.parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(Secretive.parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(Cut.parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(pick(Wider, ['text']).parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(intersect(Note, Team).parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(defineModel('Outer', { holder: Holder }).parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(Family.parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(Explicit.parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(defineModel('A', props, { contexts }).parse(input).serialize(other)).toBeAny();
  expectTypeOf(defineModel('A', props, options).parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(defineModel('A', props, JSON.parse(text)).parse(input, other).serialize(other)).toBeAny();
  expectTypeOf(defineModel('A', { note: Note, any: Unknown }).parse(input).serialize(other)).toBeAny();
  expectTypeOf(defineModel('A', { note: Note, any: Object }).parse(input).serialize(other)).toBeAny();
  expectTypeOf(serialize(input, other)).toBeAny();
  expectTypeOf(serialize(JSON.parse(text), other)).toBeAny();
  expectTypeOf(serialize({ id: 1 }, other)).toBeAny();
  expectTypeOf(serialize([user, order], other)).toBeAny();
  expectTypeOf(serialize(note, { ...other, as: input as TypeSpec })).toBeAny();
  expectTypeOf(serialize<typeof user>(user, other)).toBeAny();
  expectTypeOf(serialize<typeof user, 'id'>(user, { ...other, exclude: ['id'] })).toBeAny();
  parse<typeof User>(User, input, other);

  expectTypeOf(user.serialize({ context: text })).toBeAny();
  expectTypeOf(user.serialize({ context: `role-${text}` })).toBeAny();
  expectTypeOf(user.serialize({ context: ['admin', text] })).toBeAny();
  expectTypeOf(user.serialize({ context: text.split(',') })).toBeAny();
  expectTypeOf(user.serialize({ context: input as ('owner' | 'admin')[] })).toBeAny();
  expectTypeOf(user.serialize({ context: JSON.parse(text) })).toBeAny();
  expectTypeOf(user.serialize({ context: undefined })).toBeAny();
  expectTypeOf(user.serialize({})).toBeAny();
  expectTypeOf(user.serialize(input as SerializeOptions)).toBeAny();
  expectTypeOf(user.serialize('object', JSON.parse(text))).toBeAny();
  expectTypeOf(serialize(user, JSON.parse(text))).toBeAny();
  expectTypeOf(user.serialize({ context: 'card', omitEmpty: true })).toBeAny();
  serialize(user, flag ? { context: 'card' } : { omitEmpty: true });
  User.parse(input, flag ? { context: 'create' } : undefined);
}

// Generic code is not checked, since it may be given any model.
export const show = <T>(value: T): number => serialize(value, { context: 'other' });
export const showUser = <T extends typeof user>(value: T) => value.serialize({ context: 'other' }).anything;
export const showIn = <C extends string>(context: C): number => user.serialize({ context });
export const showWith = <O extends SerializeOptions>(options: O): number => serialize(user, options);
export const load = <S extends TypeSpec, O extends LoadOptions>(type: S, options: O) =>
  [parse(type, input, { context: 'other' }), parse(User, input, { ...options, source: 'query' })] as const;
export const showPage = <S extends TypeSpec>(item: S): number =>
  defineModel('Page', { items: [item] })
    .parse(input, { context: 'other' })
    .serialize({ context: 'other' });

export class Overriding extends EnTT {
  static override parse<T>(this: new () => T, given: unknown, options?: LoadOptions): T {
    return super.parse<T>(given, options);
  }
  override validate(options?: { context?: string }): this {
    return super.validate(options);
  }
  override serialize(format?: any, options?: SerializeOptions): any {
    return super.serialize(format, options);
  }
}
