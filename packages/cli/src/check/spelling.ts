import { createHash } from 'node:crypto';
import { types } from 'node:util';
import type { Node } from 'typescript';
import { asWritten } from '../../../core/src/schema/field';
import { isPlain, remember } from '../../../core/src/shared/objects';
import { ts } from '../../../migrate/src/project/typescript';
import { type Json, sorted, textOf } from './lock';
import { exportName, originOf } from './origins';

/** Any value as JSON that is the same on every machine. What has no short spelling is given by a hash. */
export function spell(value: unknown): Json {
  const isOpaque = typeof value === 'object' && value && ('~standard' in value || isInstance(value));
  return isOpaque ? `object ${hashOf(contentsOf(value, new Map()))}` : contentsOf(value, new Map(), spell);
}

export function hashOf(value: unknown): string {
  return createHash('sha256').update(textOf(value)).digest('hex').slice(0, 12);
}

function isInstance(value: object): boolean {
  const isData = [Array.isArray, isPlain, types.isDate, types.isRegExp].some((test) => test(value));
  return !isData;
}

/** A schema of another library may make new parts for as long as it is asked. */
const MOST_OBJECTS = 20_000;

function contentsOf(
  value: unknown,
  seen: Map<unknown, number>,
  inner = (part: unknown): Json => contentsOf(part, seen),
): Json {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value as Json;
  if (Object(value) !== value) return value === null ? null : String(value);
  if (types.isDate(value)) return value.toJSON();
  if (types.isRegExp(value)) return String(value);
  const holder = value as Record<string, unknown>;
  const origin = originOf(holder);
  if (origin) return inner([origin.name, ...origin.args]);
  if (seen.has(value) || seen.size > MOST_OBJECTS) return `object ${seen.get(value)}`;
  seen.set(value, seen.size);
  if (Array.isArray(value) || types.isMap(value) || types.isSet(value))
    return Array.from(value, (item) => inner(item));

  const isFunction = typeof value === 'function';
  const members = Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([, { enumerable, get }]) => enumerable || !(get || isFunction))
    .map(([key]) => [key, holder[key]] as const);
  const spelt = Object.fromEntries(sorted(members).map(([key, item]) => [key, inner(item)]));
  if (!isFunction) return spelt;
  const source = remember(sources, String(asWritten(value)), () => tokensIn(String(asWritten(value))));
  return (
    exportName(value) ?? `function ${hashOf([source.includes('native code') ? value.name : source, spelt])}`
  );
}

const sources = new Map<string, string>();

/** A function's source, without what a comment, a formatter or the place of an import could change. */
function tokensIn(source: string): string {
  if (/\{\s*\[native code\]\s*\}$/.test(source)) return 'native code';
  const parse = (text: string): Node =>
    ts.createSourceFile('', text, ts.ScriptTarget.Latest, true, ts.ScriptKind.JS);
  const asExpression = parse(`(${source})`) as Node & { parseDiagnostics: unknown[] };
  return tokensOf(asExpression.parseDiagnostics.length ? parse(`({${source}})`) : asExpression);
}

/** The compiler's name for a module, such as `file_1`. Unlike a variable, it never stands alone. */
function isModule(node: Node): boolean {
  const name = node.getText();
  return (
    /^(exports|\w+_\d+)$/.test(name) && !new RegExp(`\\b${name}\\b(?!\\.)`).test(node.getSourceFile().text)
  );
}

function tokensOf(node: Node): string {
  const { CommaToken, SemicolonToken, OpenParenToken, CloseParenToken, SyntaxList } = ts.SyntaxKind;
  if (ts.isJSDoc(node)) return '';
  if (ts.isParenthesizedExpression(node)) return tokensOf(node.expression);
  // In CommonJS, the compiler writes a call of an import as `(0, file_1.name)()`.
  if (ts.isBinaryExpression(node) && /^0\s*,/.test(node.getText())) return tokensOf(node.right);
  if (ts.isPropertyAccessExpression(node) && isModule(node.expression)) return node.name.text;
  if (ts.isStringLiteralLike(node))
    return ts.isPropertyAssignment(node.parent) && node.parent.name === node
      ? node.text
      : JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return String(Number(node.text));
  if (ts.isToken(node)) return node.getText().replaceAll('\r\n', '\n');

  const isLayout = ({ kind }: Node, index: number, all: readonly Node[]): boolean =>
    (kind === CommaToken && index === all.length - 1) ||
    (kind === SemicolonToken && !ts.isForStatement(node)) ||
    (ts.isArrowFunction(node) && (kind === OpenParenToken || kind === CloseParenToken));
  const tokens = node
    .getChildren()
    .filter((...each) => !isLayout(...each))
    .map(tokensOf)
    .filter(Boolean)
    .join(' ');
  return node.kind === SyntaxList ? tokens : `<${tokens}>`;
}
