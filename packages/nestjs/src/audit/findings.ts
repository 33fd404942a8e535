import { Logger } from '@nestjs/common';
import { DefinitionError } from 'entt-models';

/** Something that would go unchecked or unfiltered. */
export interface Fault {
  /** What is wrong, and the fix. */
  readonly text: string;
  /** It stops the start. Otherwise it is a warning. */
  readonly isFatal: boolean;
  /** The field of a model that it is about. */
  readonly field?: string;
  /** A pipe that passes this test settles it. Global pipes are known only once the app is initialized. */
  readonly unless?: (pipe: unknown) => boolean;
  /** It is a fault only beside a pipe that passes this test. */
  readonly onlyIf?: ((pipe: unknown) => boolean) | undefined;
}

export interface Finding extends Fault {
  /** Where it is: `OrdersController.create @Body()`. */
  readonly subject: string;
  readonly cause?: unknown;
}

/** The text of the faults that are listed as erased types. */
export const ERASED = 'These parameters would not be checked, because the compiler erased their types:';

export function fatal(text: string): Fault {
  return { text, isFatal: true };
}

export function warning(text: string): Fault {
  return { text, isFatal: false };
}

/** The faults that are left, or that are now certain, beside some pipes. */
export function settledBy<F extends Fault>(pipes: readonly unknown[], faults: readonly F[]): F[] {
  return faults
    .filter(({ unless }) => !unless || !pipes.some(unless))
    .map((fault) => (fault.onlyIf && pipes.some(fault.onlyIf) ? { ...fault, onlyIf: undefined } : fault));
}

export function about(subject: string, faults: readonly Fault[]): Finding[] {
  return faults.map((fault) => ({ ...fault, subject }));
}

/** An error that was thrown while a route was set up. */
export function mistakeIn({ name }: { name: string }, error: unknown): Finding {
  return { ...fatal((error as Error).message), subject: name, cause: error };
}

/** Gives all findings in one message, which is thrown if any is fatal, and otherwise logged. */
export function report(findings: readonly Finding[]): void {
  const [stopping, others] = [true, false].map((kind) =>
    describe(findings.filter(({ isFatal, onlyIf }) => isFatal === kind && !onlyIf)),
  );
  if (stopping) {
    const message = others ? `${stopping}\n\nThe rest would not stop the start.\n\n${others}` : stopping;
    const cause = findings.find((finding) => finding.cause)?.cause;
    throw new DefinitionError(message, cause ? { cause } : undefined);
  }
  if (others) new Logger('EnTT').warn(others);
}

/** One paragraph for each text, with all of its subjects. */
function describe(findings: readonly Finding[]): string {
  const texts = new Set(findings.map(({ text }) => text));
  return Array.from(texts, (text) => {
    const alike = findings.filter((finding) => finding.text === text);
    const subjects = alike.map(({ subject }) => subject);
    if (text !== ERASED) return `${[...new Set(subjects)].join(',\n')}: ${text}`;
    return (
      `${ERASED}\n${subjects.map((subject) => `  ${subject}\n`).join('')}` +
      'Name each type, as in @Body(new EnTTPipe({ type: [Line] })), with Unknown for one that is meant to be unchecked.' +
      (alike[0]!.isFatal ? " To go on without that, set onErasedType: 'warn'." : '')
    );
  }).join('\n\n');
}

/** The text for something in another package that is no longer where it was. */
export function unreadable(what: string): string {
  return (
    `entt-models cannot read ${what} in the installed version, so models could go unchecked or unfiltered. ` +
    'Upgrade entt-models, or go back to the version of that package that worked.'
  );
}
