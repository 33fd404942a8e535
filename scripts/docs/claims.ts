import ts from 'typescript';
import { lineAt, PageError, type Example } from './examples';

const CLAIM = /^\/\/ (=>|throws)(?: |$)(.*)/;

/**
 * Turns `expression; // => literal` and `statement; // throws text` into calls to `./runtime.ts`.
 * No line moves. The comment may also stand on the next line, and a literal may go on over more comment lines.
 */
export function withAssertions({ page, code, runs }: Example): { code: string; claims: number[] } {
  const file = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  const insertions: [offset: number, text: string][] = [];
  const claims: number[] = [];

  for (const token of tokensOf(file)) {
    const comments = commentsBefore(code, token.pos);
    comments.forEach(({ pos, text }, index) => {
      const [, kind, rest = ''] = CLAIM.exec(text) ?? [];
      if (!kind) return;
      const line = lineAt(code, pos);
      const fail = (reason: string): never => {
        throw new PageError(page, line, reason);
      };
      const statement = statementEndingAt(file, token.pos) ?? fail(`"// ${kind}" must follow a statement`);
      if (runs) claims.push(line);

      if (kind === 'throws') {
        const call = `$claims.threw(${line}, $error, ${JSON.stringify(rest.trim())})`;
        insertions.push([statement.getStart(), 'try { ']);
        insertions.push([statement.end, ` $claims.didNotThrow(); } catch ($error) { ${call}; }`]);
        return;
      }
      const lines = [rest, ...comments.slice(index + 1).map(({ text }) => text.slice(2))];
      const literal = literalOf(lines) ?? fail('"// =>" must be followed by a JavaScript literal');
      const value = valueOf(statement) ?? fail('"// =>" must follow an expression or one declaration');
      insertions.push([value.getStart(), `$claims.equal(${line}, `]);
      insertions.push([value.end, `, ${literal})`]);
    });
  }

  const rewritten = insertions
    .sort(([a], [b]) => a - b)
    .reduceRight((text, [offset, added]) => text.slice(0, offset) + added + text.slice(offset), code);
  return { code: rewritten, claims };
}

function tokensOf(node: ts.Node): ts.Node[] {
  if (ts.isJSDoc(node)) return [];
  return ts.isToken(node) ? [node] : node.getChildren().flatMap(tokensOf);
}

function commentsBefore(code: string, offset: number): { pos: number; text: string }[] {
  const trailing = offset ? (ts.getTrailingCommentRanges(code, offset) ?? []) : [];
  const leading = ts.getLeadingCommentRanges(code, offset) ?? [];
  return [...trailing, ...leading].map(({ pos, end }) => ({ pos, text: code.slice(pos, end) }));
}

function statementEndingAt(node: ts.Node, offset: number): ts.Statement | undefined {
  return ts.forEachChild(node, (child) => {
    if (child.pos >= offset || child.end < offset) return undefined;
    if (child.end === offset && ts.isStatement(child)) return child;
    return statementEndingAt(child, offset);
  });
}

function valueOf(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExpressionStatement(statement)) return statement.expression;
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return declarations.length === 1 ? declarations[0]!.initializer : undefined;
}

/** The fewest lines that make an expression, joined into one. */
function literalOf(lines: string[]): string | undefined {
  for (let count = 1; count <= lines.length; count++) {
    const text = lines.slice(0, count).join(' ');
    const { diagnostics } = ts.transpileModule(`(${text});`, { reportDiagnostics: true });
    if (!diagnostics?.length) return text;
  }
  return undefined;
}
