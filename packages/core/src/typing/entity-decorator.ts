import type { ContextOptions, EntityOptions } from '../schema/options';
import type { Class } from '../shared/objects';
import type { Infer } from '../types/spec';
import type { IsStrict, Mistake } from './opt-in';
import type { NameMistake } from './paths';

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
