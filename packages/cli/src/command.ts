import type { parseArgs, ParseArgsConfig } from 'node:util';

/** Ends the command with exit code 2, before anything is written. The message says what to do. */
export class Failure extends Error {}

export interface Output {
  print(text: string): void;
  warn(text: string): void;
  /** Hears of each stage of the work. */
  progress(text: string): void;
}

type Options = NonNullable<ParseArgsConfig['options']>;

/** A subcommand of `entt-models`. */
export interface Command<O extends Options = Options> {
  /** One line, for the general help. */
  readonly summary: string;
  /** What `--help` prints. Its first line is the usage. */
  readonly help: string;
  /** An option that another command has too must be of the same type there, as it may stand before the name. */
  readonly options: O;
  /** Gives the exit code. */
  run(
    operands: string[],
    values: ReturnType<typeof parseArgs<{ options: O }>>['values'],
    output: Output,
  ): number;
}
