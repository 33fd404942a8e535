import type { CallExpression, Expression, Node } from 'typescript';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { findAll, ts } from '../project/typescript';
import type { Classes } from './classes';
import type { Dto } from './dto';
import { readSettings, type Settings } from './settings';

/** A call of a function of class-validator or class-transformer. */
export interface LibraryCall {
  readonly node: CallExpression;
  readonly name: string;
  /** An earlier run has put `withModels` around it. */
  readonly isWrapped: boolean;
}

/** A function that validates by itself, and the calls in it that load and validate. */
export interface Check {
  readonly calls: readonly LibraryCall[];
  readonly settings: Settings;
  /** The classes that it is seen to be used with. */
  readonly classes: Set<Dto>;
  /** It may be used with others too. */
  readonly isOpen: boolean;
}

export interface Calls {
  readonly checks: readonly Check[];
  /** The classes that may reach class-transformer apart from a check, and so still need its decorators. */
  readonly transformed: ReadonlySet<Dto>;
  /** class-transformer writes instances out somewhere. */
  readonly writes: boolean;
}

const VALIDATES = /^validate(Sync|OrReject)?$/;
const LOADS = /^plainTo(Instance|Class)$/;
const TRANSFORMS = /^(plainTo\w+|(instance|class)To\w+|(de)?serialize(Array)?)$/;

export function findCalls(project: Project, symbols: Symbols, classes: Classes): Calls {
  const all = project.files.flatMap((file) => findAll(file, ts.isCallExpression));
  const library = all.flatMap((node) => libraryCallOf(node, symbols) ?? []);
  const byScope = new Map<Node, Check>();
  for (const { node } of library.filter(({ name }) => VALIDATES.test(name))) {
    const scope = scopeOf(node);
    const calls = library.filter(
      (call) => scopeOf(call.node) === scope && (VALIDATES.test(call.name) || LOADS.test(call.name)),
    );
    const loads = calls.filter(({ name }) => LOADS.test(name));
    const subjects = loads.length
      ? loads.map((load) => load.node.arguments[0] && classes.at(load.node.arguments[0]))
      : calls.map((call) => call.node.arguments[0] && classes.ofValue(call.node.arguments[0]));
    const options = calls.map((call) => call.node.arguments[LOADS.test(call.name) ? 2 : 1]);
    byScope.set(scope, {
      calls,
      settings: readSettings(node, options, symbols),
      classes: new Set(subjects.flatMap((subject) => subject ?? [])),
      isOpen: subjects.includes(undefined) || !loads.length,
    });
  }

  const checks = [...byScope.values()];
  const others = library.filter(
    (call) => TRANSFORMS.test(call.name) && !checks.some(({ calls }) => calls.includes(call)),
  );
  const transformed = new Set(
    others.flatMap(({ node }) =>
      node.arguments.slice(0, 1).flatMap((first) => classes.at(first) ?? classes.ofValue(first) ?? []),
    ),
  );
  const hasOpenTransform = others.some(
    ({ name, node }) => LOADS.test(name) && node.arguments[0] && !classes.at(node.arguments[0]),
  );
  for (const call of all) {
    const given = call.arguments.flatMap(valuesIn).flatMap((value) => classes.at(value) ?? []);
    if (!given.length || symbols.originOf(call.expression).module || libraryCallOf(call, symbols)) continue;
    const check =
      byScope.get(symbols.follow(call.expression)) ??
      byScope.get(symbols.checker.getSymbolAtLocation(call.expression)?.valueDeclaration ?? call);
    for (const dto of given) (check?.classes ?? (hasOpenTransform ? transformed : undefined))?.add(dto);
  }
  const writes =
    others.some(({ name }) => /ToPlain|^serialize/.test(name)) ||
    project.files.some(({ text }) => text.includes('ClassSerializerInterceptor'));
  return { checks, transformed, writes };
}

function scopeOf(node: Node): Node {
  return ts.findAncestor(node, ts.isFunctionLike) ?? node.getSourceFile();
}

/** An argument, or the values in one that is an object or a list. */
function valuesIn(node: Expression): Expression[] {
  if (ts.isArrayLiteralExpression(node)) return [...node.elements];
  return ts.isObjectLiteralExpression(node)
    ? node.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer)
    : [node];
}

function libraryCallOf(node: CallExpression, symbols: Symbols): LibraryCall | undefined {
  const { expression } = node;
  const isWrapped =
    ts.isCallExpression(expression) &&
    symbols.exportOf(expression.expression, 'entt-models/class-validator') === 'withModels';
  const name = isWrapped
    ? [...(symbols.membersOf(expression.arguments[0])?.keys() ?? [])][0]
    : symbols.exportOf(expression, /^class-(validator|transformer)$/);
  return name && (VALIDATES.test(name) || TRANSFORMS.test(name)) ? { node, name, isWrapped } : undefined;
}
