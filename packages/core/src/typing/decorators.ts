import type { ContextOptions, EntityOptions } from '../schema/options';
import type { Class } from '../shared/objects';
import type { Infer } from '../types/spec';
import type { IsStrict, Mistake } from './keys';
import type { MemberMistake } from './mistakes';
import type { NameMistake } from './paths';

type MemberContext<This, Value> =
  | ClassFieldDecoratorContext<This, Value>
  | ClassGetterDecoratorContext<This, Value>
  | ClassSetterDecoratorContext<This, Value>
  | ClassAccessorDecoratorContext<This, Value>;

type NameOf<Member> = Member extends string
  ? Member
  : Member extends { name: infer Name extends string }
    ? Name
    : 'the field';

/** To compare signatures, the compiler puts `any` for `Member`. A decorator that a user wrote then returns `void`. */
type Report<Member, Message> = 0 extends 1 & Member
  ? void
  : Mistake<`${NameOf<Member>}: ${Message & string}`>;

/** A decorator for a field or getter that holds a `T`, under legacy and under standard decorators. */
export interface FieldDecorator<T = unknown, Facts = unknown> {
  /**
   * Applies only to a mistake, and returns the message. A decorator may not return that, so every version of the
   * compiler prints it, on one line. Where a type parameter leaves the check undecided, this does not apply.
   */
  <This, const Member>(
    target: This,
    member: Member & ([MemberMistake<T, Facts, This, Member>] extends [never] ? never : PropertyKey | object),
    descriptor?: PropertyDescriptor,
  ): Report<Member, MemberMistake<T, Facts, This, Member>>;
  <This extends object, Name extends string | symbol>(
    prototype: This,
    name: Name,
    descriptor?: PropertyDescriptor,
  ): void;
  <This, Value>(target: unknown, context: MemberContext<This, Value>): void;
}

/** Only the strict checks read `Facts`. */
export type DecoratorWith<T, Facts> = IsStrict extends true ? FieldDecorator<T, Facts> : FieldDecorator<T>;

/** The strict checks infer the contexts, to hold their names to the fields of the class. */
export type EntityOptionsWith<Contexts> = IsStrict extends true
  ? Omit<EntityOptions, 'contexts'> & { contexts?: Contexts }
  : EntityOptions;

/** A class decorator must return its class, so the compiler prints the mistake that this returns in its place. */
export type EntityDecorator<Contexts> = IsStrict extends true
  ? <C extends Class>(target: C, context?: unknown) => Checked<C, ContextMistake<Infer<C>, Contexts>>
  : <C extends Class>(target: C, context?: unknown) => C;

type Checked<C, Message> = [Message] extends [never] ? C : Mistake<Message>;

type ContextMistake<T, Contexts, Name = keyof Contexts> = Name extends keyof Contexts & string
  ? `context '${Name}': ${NameMistake<T, NamesIn<Contexts[Name]>> | OptionMistake<Contexts[Name]>}`
  : never;

type NamesIn<Context> = {
  [K in keyof Context]: Context[K] extends readonly (infer Name)[] ? Name : keyof Context[K];
}[keyof Context];

/** An inferred object is not checked for excess properties. */
type OptionMistake<Context> = `there is no option '${Exclude<keyof Context, keyof ContextOptions> & string}'`;
