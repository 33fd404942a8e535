import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { createProgram } from '../shared/compiler';
import { lostMembers } from './members';
import { declarationsIn, programOf, type Use } from './program';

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

/** A program that imports an entry point, and ends with one statement for each place. */
interface Written {
  path: string;
  places: string[];
}

function write(path: string, prelude: string, uses: Use[]): Written {
  writeFileSync(path, [prelude, ...uses.map(({ code }) => code)].join('\n'));
  return { path, places: uses.map(({ place }) => place) };
}

/** The first error in a program's import, and in the statement of each place. */
interface Errors {
  ofImport: string | undefined;
  ofUses: { place: string; statement: ts.Statement; reason: string | undefined }[];
}

function errorsOf(program: ts.Program, { path, places }: Written): Errors {
  const file = program.getSourceFile(path)!;
  const [fault] = program.getSyntacticDiagnostics(file);
  if (fault) throw new Error(`The check wrote a program that does not parse: ${reasonOf(fault)}`);
  const errors = program.getSemanticDiagnostics(file);
  const within = ({ pos, end }: ts.Node): string | undefined =>
    errors.filter(({ start = 0 }) => start >= pos && start < end).map(reasonOf)[0];
  const statements = file.statements.slice(file.statements.length - places.length);
  return {
    ofImport: within(file.statements[0]!),
    ofUses: statements.map((statement, index) => ({
      place: places[index]!,
      statement,
      reason: within(statement),
    })),
  };
}

/**
 * The code of the uses that need their samples. The compiler cannot relate two copies of a conditional type
 * that is still generic, so those are the uses that fail against the report itself.
 */
function incomparableIn(scratch: string, report: string): Set<string> {
  const { prelude, uses } = programOf(report, './report');
  const generic = uses.filter(({ sampled }) => sampled);
  if (!generic.length) return new Set();
  writeFileSync(join(scratch, 'report.d.ts'), declarationsIn(report));
  const control = write(join(scratch, 'control.ts'), prelude, generic);
  const { ofUses } = errorsOf(createProgram(ts, [control.path], options), control);
  return new Set(generic.filter((_, index) => ofUses[index]!.reason).map(({ code }) => code));
}

function breaksOfEntry(program: ts.Program, written: Written): Omit<Break, 'source'>[] {
  const checker = program.getTypeChecker();
  const { ofImport, ofUses } = errorsOf(program, written);
  // Without the module every name is `any`, and nothing else would fail.
  if (ofImport) return [{ place: 'the entry point', reason: ofImport }];

  return ofUses.flatMap(({ place, statement, reason }) => {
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

/** Where a program that uses all of a released entry point no longer compiles. The entries make one program. */
export function breaksOfEntries(scratch: string, entries: Entry[]): Break[] {
  const reports = new Set(entries.map(({ report }) => report));
  const incomparable = new Map(Array.from(reports, (report) => [report, incomparableIn(scratch, report)]));
  const written = entries.map(({ module, report }, index) => {
    const { prelude, uses } = programOf(report, module);
    const chosen = uses.map(({ place, code, sampled = code }) => ({
      place,
      code: incomparable.get(report)!.has(code) ? sampled : code,
    }));
    return { module, ...write(join(scratch, `uses-${index}.ts`), prelude, chosen) };
  });
  const program = createProgram(
    ts,
    written.map(({ path }) => path),
    options,
  );
  return oneForEachPlace(
    written.flatMap((each) =>
      breaksOfEntry(program, each).map((found) => ({ source: each.module, ...found })),
    ),
  );
}

/** Where a released program no longer compiles. */
export function breaksOfConsumer(files: string[], settings: ts.CompilerOptions = {}): Break[] {
  const program = createProgram(ts, files, { ...options, ...settings });
  const breaks = files.flatMap((path) => {
    const file = program.getSourceFile(path)!;
    return [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)]
      .filter(({ code }) => code !== UNUSED_EXPECT_ERROR)
      .map((error) => ({
        source: path,
        place: `${basename(path)}:${file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1}`,
        reason: reasonOf(error),
      }));
  });
  return oneForEachPlace(breaks);
}

function oneForEachPlace(breaks: Break[]): Break[] {
  return [...new Map(breaks.map((found) => [`${found.source} ${found.place}`, found])).values()];
}
