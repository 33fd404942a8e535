import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { lostMembers } from './members';
import { programOf } from './program';

export interface Entry {
  /** What a program imports today. */
  module: string;
  /** The text of its API report, as released. */
  report: string;
}

export interface Break {
  /** The entry's module, or the program's file. */
  source: string;
  place: string;
  reason: string;
}

const options: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  types: [],
  strict: true,
  exactOptionalPropertyTypes: true,
  experimentalDecorators: true,
  declaration: true,
  skipLibCheck: true,
};

/** What was refused may come to be accepted. */
const UNUSED_EXPECT_ERROR = 2578;

const reasonOf = ({ messageText }: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(messageText, '\n');

/** The file ends with one statement for each place. */
function breaksOfEntry(program: ts.Program, path: string, places: string[]): Omit<Break, 'source'>[] {
  const file = program.getSourceFile(path)!;
  const [fault] = program.getSyntacticDiagnostics(file);
  if (fault) throw new Error(`The check wrote a program that does not parse: ${reasonOf(fault)}`);
  const checker = program.getTypeChecker();
  const errors = program.getSemanticDiagnostics(file);
  const within = ({ pos, end }: ts.Node): string[] =>
    errors.filter(({ start = 0 }) => start >= pos && start < end).map(reasonOf);

  // Without the module every name is `any`, and nothing else would fail.
  const [missing] = within(file.statements[0]!);
  if (missing) return [{ place: 'the entry point', reason: missing }];

  return file.statements.slice(-places.length).flatMap((statement, index) => {
    const place = places[index]!;
    const [reason] = within(statement);
    if (reason) return [{ place, reason }];
    const pair = ts.isBlock(statement) && statement.statements.at(-1);
    if (!pair || !ts.isTypeAliasDeclaration(pair) || !ts.isTupleTypeNode(pair.type)) return [];
    const [was, is] = pair.type.elements.map((node) => checker.getTypeFromTypeNode(node));
    return lostMembers(checker, was!, is!).map((member) => ({
      place: place + member,
      reason: 'It is gone.',
    }));
  });
}

function breaksOfConsumer(program: ts.Program, path: string): Break[] {
  const file = program.getSourceFile(path)!;
  return [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)]
    .filter(({ code }) => code !== UNUSED_EXPECT_ERROR)
    .map((error) => ({
      source: path,
      place: `${basename(path)}:${file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1}`,
      reason: reasonOf(error),
    }));
}

/** Where a program written against the released entries, or one of `consumers`, no longer compiles. */
export function findBreaks(scratch: string, entries: Entry[], consumers: string[]): Break[] {
  const written = entries.map(({ module, report }, index) => {
    const { prelude, uses } = programOf(report, module);
    const path = join(scratch, `uses-${index}.ts`);
    writeFileSync(path, [prelude, ...uses.map(({ code }) => code)].join('\n'));
    return { module, path, places: uses.map(({ place }) => place) };
  });
  const program = ts.createProgram([...written.map(({ path }) => path), ...consumers], options);
  const breaks = [
    ...written.flatMap(({ module, path, places }) =>
      breaksOfEntry(program, path, places).map((found) => ({ source: module, ...found })),
    ),
    ...consumers.flatMap((path) => breaksOfConsumer(program, path)),
  ];
  return [...new Map(breaks.map((found) => [`${found.source} ${found.place}`, found])).values()];
}
