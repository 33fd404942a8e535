declare global {
  /** `import 'entt-models/strict'` adds to this. It is global so that it reaches the ESM and the CJS declarations. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface EnttModelsChecks {}
}

/** Write `IsStrict extends true ? A : B` in place: through an alias, every program would pay for `A`. */
export type IsStrict = 'strict' extends keyof EnttModelsChecks ? true : false;

/** The compiler prints the message of this in full, where it would print a bare literal as `string`. */
export type Mistake<Message> = { mistake: Message };

/** Intersected with a parameter, it refuses the argument and shows the message. With no message it does nothing. */
export type Refusal<Message> = [Message] extends [never] ? unknown : Mistake<Message>;

/** A condition on a type parameter stays undecided. As an index, it is decided for the parameter's bound. */
export type Verdict<Message> = [Message] extends [never] ? 'passes' : 'fails';

/** No message while a type parameter in `P` leaves it undecided: a record with undecided keys has no members. */
export type Decided<Message, P> = Found<P extends unknown ? Probe<Message> : never, Message>;
type Probe<Message> = { found: Record<Exclude<Verdict<Message>, 'passes'>, true> };
type Found<Probed, Message> = Probed extends { found: { fails?: never } } ? never : Message;

/** The first message, or the second if there is none. */
export type Either<First, Second> = [First] extends [never] ? Second : First;
