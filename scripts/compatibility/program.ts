// Writes a program that uses everything in a released report, as released, and imports it from today's package.
import ts from 'typescript';
import { INPUT, OPAQUE, SAMPLE, SAMPLE_BY_BOUND, TWO_WAY } from './policy';

/** One statement that must compile. A type alias in it is a pair, the released type and today's. */
export interface Use {
  place: string;
  code: string;
  /** The statement with nothing generic left in it, if that is another. */
  sampled?: string;
}

type Declaration = ts.Node & { name: ts.Identifier };

const textOf = (nodes: readonly ts.Node[] = []): string => nodes.map((node) => node.getText()).join(', ');
const inAngles = (list: string): string => list && `<${list}>`;
const has = (node: ts.Node, kind: ts.SyntaxKind): boolean =>
  ts.canHaveModifiers(node) && !!ts.getModifiers(node)?.some((modifier) => modifier.kind === kind);

function sampleFor({ constraint }: ts.TypeParameterDeclaration): string {
  const bound = constraint?.getText() ?? 'unknown';
  return SAMPLE_BY_BOUND[bound] ?? bound;
}

/** Declarations that make type parameters stand for their samples. */
function samplesFor(parameters: readonly ts.TypeParameterDeclaration[] = []): string {
  return parameters.map((parameter) => `type ${parameter.name.text} = ${sampleFor(parameter)};`).join('');
}

/** A function with the released signature, which calls today's with all its arguments and with the fewest. */
function call(place: string, signature: ts.SignatureDeclarationBase, owner: string, member: string): Use {
  const isNew = ts.isConstructorDeclaration(signature);
  const self = signature.parameters.find(({ name }) => name.getText() === 'this');
  const parameters = signature.parameters.filter((parameter) => parameter !== self);
  const typeArguments = inAngles(textOf(signature.typeParameters?.map(({ name }) => name)));
  const callWith = (list: ts.ParameterDeclaration[]): string =>
    `${isNew ? 'new ' : ''}self${member}${typeArguments}(${list.map(({ dotDotDotToken, name }) => (dotDotDotToken ? '...' : '') + name.getText())})`;
  const required = parameters.filter(({ questionToken }) => !questionToken);
  const result = signature.type?.getText().replace(/^this$/, owner) ?? 'unknown';
  const receiver = self ? `(${self.type?.getText()}) & ${owner}` : owner;
  const caller = `(self: ${receiver}, ${textOf(parameters)}): ${result} {
    ${callWith(required)};
    return ${callWith(parameters)};
  }`;
  const generics = signature.typeParameters;
  return {
    place: `${place}()`,
    code: `(function ${inAngles(textOf(generics))}${caller});`,
    sampled: generics && `{ ${samplesFor(generics)} (function ${caller}); }`,
  };
}

/** Assignability alone lets a method lose a parameter or narrow one, so each is also called. */
function memberCalls(node: ts.ClassDeclaration | ts.InterfaceDeclaration, name: string, type: string): Use[] {
  const scope = samplesFor(node.typeParameters);
  const scoped = ({ place, code, sampled }: Use): Use => ({
    place,
    code: `{ ${scope} ${code} }`,
    sampled: sampled && `{ ${scope} ${sampled} }`,
  });
  return [...node.members].flatMap((member) => {
    if (ts.isConstructorDeclaration(member))
      return scoped(call(`new ${name}`, member, `typeof now.${name}`, ''));
    if (ts.isCallSignatureDeclaration(member)) return scoped(call(name, member, type, ''));
    if (!ts.isMethodDeclaration(member) && !ts.isMethodSignature(member)) return [];
    const key = ts.isIdentifier(member.name) ? `.${member.name.text}` : member.name.getText();
    const owner = has(member, ts.SyntaxKind.StaticKeyword) ? `typeof now.${name}` : type;
    return scoped(call(name + key, member, owner, key));
  });
}

function usesOf(node: ts.Node, name: string): Use[] {
  const use = (code: string): Use => ({ place: name, code });
  const pair = (was: string, is: string): Use => use(`{ type Pair = [${was}, ${is}]; }`);
  const assign = (from: string, to: string): Use => use(`(value: ${from}): ${to} => value;`);
  const values = [`typeof Released${name}`, `typeof now.${name}`] as const;
  if (ts.isFunctionDeclaration(node)) return [pair(...values), call(name, node, 'typeof now', `.${name}`)];
  if (ts.isVariableDeclaration(node)) return [pair(...values), assign(values[1], values[0])];
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node))
    throw new Error(`${name}: the check does not know this kind of declaration`);

  const samples = inAngles(node.typeParameters?.map(sampleFor).join() ?? '');
  const [was, is] = [`Released${name}${samples}`, `now.${name}${samples}`];
  if (OPAQUE.includes(name)) return [assign(is, 'unknown')];
  if (INPUT.test(name)) return [pair(was, is), assign(was, is)];
  // Generic methods may be left out of the assignment, since each is also called.
  const methods = ts.isInterfaceDeclaration(node) ? node.members.filter(ts.isMethodSignature) : [];
  const generic = methods
    .filter(({ typeParameters }) => typeParameters)
    .map(({ name }) => `'${name.getText()}'`);
  const sampled = generic.length ? assign(is, `Omit<${was}, ${generic.join('|')}>`).code : undefined;
  return [
    pair(was, is),
    { ...assign(is, was), sampled },
    ...(TWO_WAY.includes(name) ? [assign(was, is)] : []),
    ...(ts.isClassDeclaration(node) ? [pair(...values)] : []),
    ...(ts.isTypeAliasDeclaration(node) ? [] : memberCalls(node, name, is)),
  ];
}

export function declarationsIn(report: string): string {
  const code = /^```ts\n([^]*)^```/m.exec(report)?.[1];
  if (!code) throw new Error('An API report has no declarations');
  return code;
}

/**
 * An exported `X` is declared as `ReleasedX`, and the name `X` means today's. So each export is judged by itself,
 * and widening one does not upset the signatures that mention it. Types that were not exported stay as released.
 */
export function programOf(report: string, module: string): { prelude: string; uses: Use[] } {
  const code = declarationsIn(report);
  const { statements } = ts.createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest, true);

  const renamed = new Map(
    Array.from(code.matchAll(/^export \{ (\w+) as (\w+) \}/gm), ([, local, name]) => [local, name]),
  );
  const prelude = [`import * as now from ${JSON.stringify(module)};`, SAMPLE];
  const uses: Use[] = [];
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) prelude.push(statement.getText());
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    // What is left of a report is named declarations, with one variable to a statement.
    const node = (
      ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement
    ) as Declaration;
    const local = node.name.text;
    const name = has(statement, ts.SyntaxKind.ExportKeyword) ? local : renamed.get(local);
    const keyword = code.slice(statement.getStart(), node.name.getStart()).replace('export ', '');
    prelude.push(
      `declare ${keyword}${name ? `Released${name}` : local}${code.slice(node.name.end, statement.end)}`,
    );
    if (!name) continue;
    if (/class|interface|type/.test(keyword))
      prelude.push(`import type { ${name} } from ${JSON.stringify(module)};`);
    uses.push(...usesOf(node, name));
  }
  return { prelude: prelude.join('\n'), uses };
}
