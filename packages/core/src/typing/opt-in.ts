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

/** The first message, or the second if there is none. */
export type Either<First, Second> = [First] extends [never] ? Second : First;
