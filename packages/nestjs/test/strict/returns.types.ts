// What the strict checks hold `@Returns` to. The consumer tests hold each compiler's message to the words after each directive.
import { Get, Sse, StreamableFile, applyDecorators, type MessageEvent } from '@nestjs/common';
import {
  DateOnly,
  EnTT,
  Integer,
  Property,
  Serializable,
  Unknown,
  defineModel,
  enumOf,
  mapOf,
  nullable,
  pick,
  timestamp,
  unionOf,
  type TypeSpec,
} from 'entt-models';
import { Returns, type ReturnsOptions } from 'entt-models/nestjs';
import type { Request, Response } from 'express';
import type { Readable } from 'node:stream';
import { of, type Observable, type Subject } from 'rxjs';

declare function some<T>(): T;

const Tag = defineModel('Tag', { label: String, owner: { type: String, serialize: ['admin'] } });
const User = defineModel(
  'User',
  {
    id: Integer,
    name: String,
    password: { type: String, serialize: false },
    email: { type: String, serialize: ['owner'] },
    note: { type: String, optional: true },
    score: { type: Number, default: 0 },
    initial: String,
  },
  {
    contexts: { card: { include: ['name'] }, draft: { optional: ['id'] } },
    methods: {
      get initial(): string {
        return 'A';
      },
    },
  },
);
const Post = defineModel(
  'Post',
  { author: User, tags: [Tag], editor: { type: User, optional: true } },
  { contexts: { feed: { nested: { author: 'card' } } } },
);
const Sale = defineModel('Sale', {
  id: String,
  total: Number,
  count: BigInt,
  at: Date,
  day: DateOnly,
  seen: timestamp('s'),
  state: enumOf(['open', 'paid']),
  isPaid: Boolean,
});

class Account extends EnTT {
  @Property(String) name!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
  @Property(() => Account, { optional: true }) parent?: Account;
  @Property(Number) get size(): number {
    return this.name.length;
  }
}
class Admin extends Account {
  @Property(Number) level!: number;
}
class Hinted extends EnTT {
  declare readonly '~hints'?: { contexts: object; fields: { password: { serialize: false } } };
  @Property(String) name!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}
class Plain {
  @Property(String) name!: string;
}

interface Decimal {
  toFixed(): string;
}
interface ObjectId {
  toHexString(): string;
}
interface Collection<T> extends Iterable<T> {
  getItems(): T[];
}
interface Ref<T> {
  unwrap(): T;
}
interface AccountRow {
  name: string;
  parent: AccountRow | null;
}

const row = { id: 1, name: 'Ada' };

// prettier-ignore
export class Accepted {
  @Returns(User) row() { return { ...row, passwordHash: '', password: 1, initial: 1 }; }
  @Returns(() => [User]) async rows() { return [row] as const; }
  @Returns(User) instance(): unknown { return User.parse(row); }
  @Returns(User) maybe() { return some<Promise<typeof row | null | undefined>>(); }
  @Returns(User) partly() { return some<Partial<typeof row>>(); }
  @Returns(User) either() { return some<typeof row | string>(); }
  @Returns([User]) empty() { return []; }
  @Returns([User]) set() { return new Set([row]); }
  @Returns(nullable(User)) nullable() { return row; }
  @Returns(unionOf(Tag, User)) union() { return row; }
  @Returns(mapOf(User)) map() { return { ada: row }; }
  @Returns(pick(User, ['name'])) picked() { return { name: 'Ada' }; }
  @Returns(String) text() { return 'Ada'; }
  @Returns(Unknown) anything() { return 1; }
  @Returns(Object) settings() { return row; }

  @Returns([User]) any() { return some<any>(); }
  @Returns([User]) unknown() { return some<Promise<unknown>>(); }
  @Returns([User]) object() { return some<object>(); }
  @Returns(User) record() { return some<Record<string, unknown>>(); }
  @Returns([User]) anyRows() { return some<any[]>(); }
  @Returns(User) nothing() {}
  @Returns(User) async later() {}
  @Returns(User) null() { return null; }
  @Returns(User) undefined() { return undefined; }
  @Returns(User) throws(): never { throw new Error(); }

  @Returns(User) observable() { return of(row); }
  @Returns(User) async subject() { return some<Subject<Promise<typeof row>>>(); }
  @Returns([User]) async *byRow() { yield row; }
  @Returns([User]) async *byBatch() { yield [row]; }
  @Returns([User]) async *encoded() { yield '{}'; }
  @Returns([User]) stream() { return some<Readable>(); }
  @Returns([User]) webStream() { return some<ReadableStream<typeof row>>(); }
  @Returns(User) buffer() { return Buffer.from(''); }
  @Returns([User]) file() { return new StreamableFile(Buffer.from('')); }
  @Returns(User) blob() { return new Blob([]); }
  @Returns(User) byHand(response: Response) { return response.json(row); }

  @Returns([User]) gateway() { return { event: 'users', data: [row] }; }
  @Returns(User) @Sse() events() { return of({ id: '1', data: row }); }
  @Returns(User) @Sse() typedEvents() { return some<Observable<MessageEvent>>(); }
  @Returns(User) @Sse() pings() { return of({ type: 'ping' }); }
  @Returns(User) kafka() { return { key: 'a', value: row, headers: {} }; }

  @Returns(Sale) driver() { return some<{ id: bigint; total: string; count: number; at: string; day: Date; seen: number; state: string; isPaid: number }>(); }
  @Returns(Sale) orm() { return some<{ id: ObjectId; total: Decimal; count: string; at: Date; day: string; seen: Date; state: 'open'; isPaid: boolean | null }>(); }
  @Returns(Post) wrappers() { return some<{ author: Ref<typeof row>; tags: Collection<{ label: string }>; editor: number }>(); }
  @Returns(Post) lazy() { return some<{ author: Promise<typeof row>; tags: Promise<{ label: string }[]>; editor: ObjectId }>(); }

  @Returns(Account) subclass() { return new Admin(); }
  @Returns(Account) mayBeHidden() { return { parent: { name: 'Ada' }, size: 'large' }; }
  @Returns(Account) cyclic() { return some<AccountRow>(); }
  @Returns(Hinted) hidden() { return { name: 'Ada' }; }
  @Returns([Plain]) plain() { return [{ name: 'Ada' }, new Plain()]; }

  @Returns(User, { context: 'card' }) card() { return { name: 'Ada' }; }
  @Returns(User, { context: ['card', 'draft'] }) cards() { return { name: 'Ada' }; }
  @Returns(Post, { context: 'feed' }) feed() { return { author: { name: 'Ada' }, tags: [] }; }
  @Returns(User, { context: (request) => request.user.roles }) chosen() { return { name: 'Ada' }; }
  @Returns(User, { context: (request: Request) => request.header('role') }) express() { return row; }
  @Returns(User, { context: ({ user }: { user: { roles: string[] } }, { id }: typeof row) => (id ? user.roles : 'card') }) own() { return row; }
  @Returns(User, { context: some<string>() }) named() { return { name: 'Ada' }; }
  @Returns(User, { context: some<'card' | 'owner'>() }) oneOf() { return { name: 'Ada' }; }
  @Returns(User, some<ReturnsOptions>()) shared() { return { name: 'Ada' }; }
  @Returns(User, some<any>()) untyped() { return { name: 'Ada' }; }
  @Returns(Account, { context: 'unseen' }) unseen() { return { name: 'Ada' }; }
  @Returns(some<TypeSpec>(), { context: 'unseen' }) anyType() { return 1; }
  @Returns(some<any>(), { context: 'unseen' }) untypedType() { return 1; }
}

// prettier-ignore
export class Refused {
  // @ts-expect-error: lacking: result lacks the field 'id'
  @Returns(User) lacking() { return { name: 'Ada' }; }
  // @ts-expect-error: rows: result[] lacks the field 'name'
  @Returns([User]) async rows() { return some<{ id: number }[] | null>(); }
  // @ts-expect-error: result lacks the field 'email'
  @Returns(User, { context: 'owner' }) owner() { return of(row); }
  // @ts-expect-error: result.tags[] lacks the field 'owner'
  @Returns(Post, { context: ['feed', 'admin'] }) deep() { return { author: row, tags: [{ label: '' }] }; }
  // @ts-expect-error: result lacks the field 'name'
  @Returns(User, { context: (request) => request.user.roles }) inEvery() { return { id: 1 }; }
  // @ts-expect-error: result lacks the field 'name'
  @Returns(Hinted) hinted() { return { password: '' }; }
  // @ts-expect-error: result is an object, but a list is declared
  @Returns([Account]) one() { return new Account(); }
  // @ts-expect-error: result is a list, but one model is declared
  @Returns(() => Account) async many() { return [new Account()]; }
  // @ts-expect-error: result is text, but a model is declared
  @Returns(Plain) text() { return 'Ada'; }
  // @ts-expect-error: result.author is a number, but a model is declared
  @Returns(Post) key() { return { author: 1, tags: [] }; }
  // @ts-expect-error: result.name is a number, but text is declared
  @Returns(Account) number() { return { name: 1 }; }
  // @ts-expect-error: result.name is an object, but text is declared
  @Returns(User) populated() { return { id: 1, name: { first: 'Ada' } }; }
  // @ts-expect-error: result is a boolean, but a number is declared
  @Returns(Integer) flag() { return true; }
  // @ts-expect-error: result[] lacks the field 'id'
  @Returns([User]) async *streamed() { yield { name: 'Ada' }; }
  // @ts-expect-error: result.data lacks the field 'id'
  @Returns(User) gateway() { return { event: 'user', data: { name: 'Ada' } }; }

  // @ts-expect-error: there is no context 'ownr'
  @Returns(User, { context: 'ownr' }) misspelt() { return row; }
  // @ts-expect-error: there is no context 'admn'
  @Returns([Post], { context: ['owner', 'admn'] }) misspeltInList() { return []; }
  // @ts-expect-error: Promise<string>
  @Returns(User, { context: async () => 'owner' }) waiting() { return row; }
}

// prettier-ignore
export class Generic<T, Row extends { id: number }> {
  @Returns(User) one() { return some<T>(); }
  @Returns([User]) async many() { return some<Row[]>(); }
  @Returns(User) field() { return { id: 1, name: some<T>() }; }
  @Returns(User) own<U>(value: U) { return value; }
}

export function controllerOf<S extends TypeSpec, Row>(type: S, context: string): unknown {
  // prettier-ignore
  class Made {
    @Returns([type], { context: 'card' }) list() { return some<Row[]>(); }
    @Returns(type, { context }) one() { return row; }
  }
  return Made;
}

// It is still a `MethodDecorator`.
export const listOf = <S extends TypeSpec>(type: S) => Returns([type]);
export const cardOf = (type: TypeSpec): MethodDecorator => Returns(type, { context: 'card' });
export const returnsAccount = Returns(Account);
export const route = applyDecorators(Get(), Returns(User));
Returns(User)(Accepted.prototype, 'text', Object.getOwnPropertyDescriptor(Accepted.prototype, 'text')!);
[Returns(User)].push(Get(), Returns([Account], { context: 'unseen' }));
export const forwarding: MethodDecorator = (target, name, descriptor) =>
  Returns(User)(target, name, descriptor);
