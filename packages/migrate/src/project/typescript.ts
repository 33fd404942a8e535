import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import type * as TypeScript from 'typescript';
import { Failure } from '../../../cli/src/command';

/** The compiler, once `loadTypeScript` has run. It is an optional peer, so nothing imports it as a value. */
export let ts: typeof TypeScript;

const OTHER_VERSION = 'npx --package typescript@6 entt-models';

/** Takes the project's own compiler if that will do, and otherwise one beside this package, or one that `npx` has put on the path. */
export function loadTypeScript(folder: string, command = 'migrate <paths>'): void {
  const lent = (process.env.PATH ?? '').split(delimiter).filter((each) => /[\\/]_npx[\\/]/.test(each));
  const requires = [join(folder, 'package.json'), import.meta.url, ...lent].map((base) =>
    createRequire(base),
  );
  const versions = requires.map(versionIn);
  const usable = requires.find((_, index) => /^[56]\./.test(versions[index] ?? ''));
  if (usable) {
    ts = usable('typescript') as typeof TypeScript;
    return;
  }
  const version = versions.find(Boolean);
  if (!version)
    throw new Failure('This command needs TypeScript 5 or 6. Run: npm install --save-dev typescript@6');
  const fault = parseInt(version) < 5 ? 'is too old' : 'has no JavaScript API';
  throw new Failure(
    `TypeScript ${version} ${fault}, and this command needs 5 or 6. To borrow one, run: ${OTHER_VERSION} ${command}`,
  );
}

function versionIn(require: NodeJS.Require): string | undefined {
  try {
    return (require('typescript/package.json') as { version: string }).version;
  } catch {
    return undefined;
  }
}

/** A node and everything in it that passes a test. */
export function findAll<T extends TypeScript.Node>(
  root: TypeScript.Node,
  test: (node: TypeScript.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export function decoratorsOf(node: TypeScript.Node): readonly TypeScript.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

/** An expression without the brackets and type assertions around it. */
export function bare(node: TypeScript.Expression): TypeScript.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? bare(node.expression) : node;
}

/** What a function gives, if it does nothing else. */
export function resultOf(node: TypeScript.Node | undefined): TypeScript.Expression | undefined {
  const isFunction =
    node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node));
  if (!isFunction || !node.body) return undefined;
  if (!ts.isBlock(node.body)) return bare(node.body);
  const [only, other] = node.body.statements;
  return only && !other && ts.isReturnStatement(only) && only.expression ? bare(only.expression) : undefined;
}

/** Whether an identifier stands for a variable or a type, and is not the name of a member. */
export function isReference(node: TypeScript.Node): node is TypeScript.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const parent: TypeScript.Node & Partial<Record<'name' | 'propertyName', unknown>> = node.parent;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return ts.isShorthandPropertyAssignment(parent) || (parent.name !== node && parent.propertyName !== node);
}

/** What a class extends. */
export function heritageOf({
  heritageClauses,
}: TypeScript.ClassLikeDeclaration): TypeScript.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}
