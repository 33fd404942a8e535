import type { Identifier, ImportDeclaration, Node, SourceFile } from 'typescript';
import { importOf } from '../project/symbols';
import { findAll, isReference, ts } from '../project/typescript';
import { applyEdits, lineEndOf, removal, removalOf, type Edit } from './text';

interface Wanted {
  readonly module: string;
  readonly name: string;
  readonly local: string;
  isType: boolean;
}

/** Hands out names for what new code needs, and in the end fits a file's imports to the code that it has. */
export class Imports {
  /** The names that the file imports. */
  readonly bindings: readonly Identifier[];
  readonly quote: string;
  readonly usesExtensions: boolean;
  private readonly taken: Set<string>;
  private readonly wanted: Wanted[] = [];

  constructor(private readonly file: SourceFile) {
    const statements = file.statements.filter(ts.isImportDeclaration);
    this.bindings = statements.flatMap(bindingsOf);
    this.quote = statements[0]?.moduleSpecifier.getText()[0] ?? "'";
    this.usesExtensions = statements.some(({ moduleSpecifier }) =>
      /^.\..*\.js.$/.test(moduleSpecifier.getText()),
    );
    const isVariable = (node: Identifier): boolean =>
      ![ts.isClassElement, ts.isObjectLiteralElement, ts.isPropertyAccessExpression, ts.isTypeElement].some(
        (isMember) => isMember(node.parent),
      ) || isReference(node);
    this.taken = new Set(
      findAll(file, ts.isIdentifier)
        .filter(isVariable)
        .map(({ text }) => text),
    );
  }

  /** The local name of an export, which is an alias if the file uses that name for something else. */
  nameFor(module: string, name: string, preferred = name, isType = false): string {
    const present = this.bindings.find(({ parent }) => {
      const source = importOf(parent)!;
      return (
        source.specifier.text === module &&
        source.name === name &&
        (isType || !ts.isTypeOnlyImportDeclaration(parent))
      );
    });
    if (present) return present.text;
    const known = this.wanted.find((each) => each.module === module && each.name === name);
    if (known) return ((known.isType &&= isType), known.local);
    const alias = /^[A-Z]/.test(preferred)
      ? `Model${preferred}`
      : `model${preferred[0]!.toUpperCase()}${preferred.slice(1)}`;
    let local = preferred;
    for (let count = 1; this.taken.has(local); count++) local = alias + (count > 1 ? count : '');
    this.taken.add(local);
    this.wanted.push({ module, name, local, isType });
    return local;
  }

  /** Adds the imports that the edited text uses, and removes those that the edits left unused. */
  fit(edited: string): string {
    const file = ts.createSourceFile(this.file.fileName, edited, ts.ScriptTarget.Latest, true);
    const [before, after] = [namesUsedIn(this.file), namesUsedIn(file)];
    const statements = file.statements.filter(ts.isImportDeclaration);
    const removals = statements.flatMap((statement) =>
      prune(statement, ({ text }) => before.has(text) && !after.has(text)),
    );
    const needed = this.wanted.filter(({ local }) => after.has(local));
    // An alias is not needed once the import that had the name is gone.
    const gone = new Set(
      this.bindings.map(({ text }) => text).filter((name) => before.has(name) && !after.has(name)),
    );
    const freed = new Map(
      needed.filter(({ name }) => gone.has(name)).map(({ local, name }) => [local, name]),
    );
    const renames = findAll(file, isReference).flatMap((node): Edit[] =>
      freed.has(node.text)
        ? [{ file, start: node.getStart(), end: node.end, text: freed.get(node.text)! }]
        : [],
    );

    const last = statements.at(-1);
    const ending = (last ?? file.statements[0])?.getText().endsWith(';') || !last ? ';' : '';
    const lines = statementsFor(
      needed.map((each) => ({ ...each, local: freed.get(each.local) ?? each.local })),
      this.quote,
    );
    const text = lines.map((line) => line + ending + lineEndOf(edited)).join('');
    const rest = last && /^[ \t]*(\/\/.*)?(\r\n?|\n)/.exec(edited.slice(last.end));
    const start = last
      ? rest
        ? last.end + rest[0].length
        : last.getStart()
      : file.statements[0]!.getStart(file, true);
    return applyEdits(edited, [...removals, ...renames, { file, start, end: start, text }]);
  }
}

function bindingsOf({ importClause }: ImportDeclaration): Identifier[] {
  const { name, namedBindings } = importClause ?? {};
  const named = !namedBindings
    ? []
    : ts.isNamedImports(namedBindings)
      ? namedBindings.elements
      : [namedBindings];
  return [...(name ? [name] : []), ...named.map((each) => each.name)];
}

function namesUsedIn(file: SourceFile): Set<string> {
  const isUse = (node: Node): node is Identifier =>
    isReference(node) || (ts.isIdentifier(node) && ts.isExportSpecifier(node.parent));
  return new Set(findAll(file, isUse).map(({ text }) => text));
}

function prune(statement: ImportDeclaration, isUnused: (name: Identifier) => boolean): Edit[] {
  const bindings = bindingsOf(statement);
  const unused = bindings.filter(isUnused);
  if (!unused.length) return [];
  const file = statement.getSourceFile();
  if (unused.length === bindings.length) return [removal(statement)];
  const lastKept = bindings.findLast((name) => !isUnused(name));
  return unused
    .filter(({ parent }) => ts.isImportSpecifier(parent))
    .flatMap(({ parent }) => {
      const comma = /^\s*,/.exec(file.text.slice(parent.end))?.[0];
      const own = removalOf(file, parent.getStart(), parent.end + (comma?.length ?? 0));
      // The list had no comma at its end, and gets none.
      const dangling =
        !comma && lastKept && ts.isImportSpecifier(lastKept.parent) && file.text[lastKept.end] === ',';
      return dangling ? [own, { file, start: lastKept.end, end: lastKept.end + 1, text: '' }] : [own];
    });
}

function statementsFor(wanted: readonly Wanted[], quote: string): string[] {
  return [...new Set(wanted.map(({ module }) => module))].sort().flatMap((module) => {
    const own = wanted
      .filter((each) => each.module === module)
      .sort((one, other) => (one.name < other.name ? -1 : 1));
    const whole = own.filter(({ name }) => name === '*' || name === 'default');
    const named = own
      .filter((each) => !whole.includes(each))
      .map(
        ({ name, local, isType }) =>
          (isType ? 'type ' : '') + (name === local ? name : `${name} as ${local}`),
      );
    const clauses = [
      ...whole.map(({ name, local }) => (name === '*' ? `* as ${local}` : local)),
      ...(named.length ? [`{ ${named.join(', ')} }`] : []),
    ];
    return clauses.map((clause) => `import ${clause} from ${quote}${module}${quote}`);
  });
}
