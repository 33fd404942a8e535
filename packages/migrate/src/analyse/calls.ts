import type { CallExpression, Expression, Node } from 'typescript';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { findAll, ts } from '../project/typescript';
import type { Classes } from './classes';
import { wrappedIn } from './decorators';
import { ancestryOf, exposes, type Dto } from './dto';
import { readSettings, type Settings } from './settings';

/** A function that validates by itself. */
export interface Check {
  readonly node: Node;
  readonly settings: Settings;
  /** The classes that it is seen to be used with. */
  readonly classes: Set<Dto>;
}

/** A call that makes an instance, and does not check it: usually a response. */
export interface Load {
  readonly node: Node;
  /** It has `excludeExtraneousValues`. */
  readonly isFilter: boolean;
  readonly classes: readonly Dto[];
  /** Its class is only known at run time, so `classes` are those that a filter may be given. */
  readonly isOpen: boolean;
}

export interface Calls {
  readonly checks: readonly Check[];
  readonly loads: readonly Load[];
  /** Some options, of a call or a serializer, leave out what is not exposed. */
  readonly narrows: boolean;
  /** class-transformer writes instances out somewhere. */
  readonly writes: boolean;
}

const VALIDATES = /^validate(Sync|OrReject)?$/;
const LOADS = /^plainTo(Instance|Class)$/;

export function findCalls(project: Project, symbols: Symbols, classes: Classes): Calls {
  const invocations = project.files.flatMap((file) => findAll(file, ts.isCallOrNewExpression));
  const all = invocations.filter(ts.isCallExpression);
  const nameOf = ({ expression }: CallExpression): string =>
    symbols.exportOf(expression, /^class-(validator|transformer)$/) ?? wrappedIn(expression, symbols) ?? '';
  const [validating, loading] = [VALIDATES, LOADS].map((names) =>
    all.filter((call) => names.test(nameOf(call))),
  );
  const byScope = new Map<Node, Check>();
  for (const node of validating!) {
    const [instance, options] = node.arguments;
    const loads = loading!.filter((call) => scopeOf(call) === scopeOf(node)).map((call) => call.arguments);
    const subjects = loads.length
      ? loads.map(([type]) => type && classes.at(type))
      : [instance && classes.ofValue(instance)];
    byScope.set(scopeOf(node), {
      node,
      settings: readSettings(node, [...loads.map((args) => args[2]), options], symbols),
      classes: new Set(subjects.flatMap((subject) => subject ?? [])),
    });
  }
  // The classes that the app gives to code of its own, as in `@Serialize(View)` or `toDto(View, row)`.
  const handedOn: Dto[] = [];
  for (const call of invocations) {
    const { expression, arguments: args = [] } = call;
    const given = [...args].flatMap(valuesIn).flatMap((value) => classes.at(value) ?? []);
    if (!given.length || symbols.originOf(expression).module) continue;
    handedOn.push(...given);
    if (!ts.isCallExpression(call)) continue;
    const check =
      byScope.get(symbols.follow(expression)) ??
      byScope.get(symbols.checker.getSymbolAtLocation(expression)?.valueDeclaration ?? expression);
    given.forEach((dto) => check?.classes.add(dto));
  }
  const unchecked = loading!.filter((call) => call.arguments.length > 0 && !byScope.has(scopeOf(call)));
  const loads = loadsOf(unchecked, handedOn, symbols, classes);
  const writes =
    all.some((call) => /ToPlain|^serialize/.test(nameOf(call))) ||
    project.files.some(({ text }) => text.includes('ClassSerializerInterceptor'));
  const narrows = project.files.some(({ text }) => /['"]excludeAll['"]|excludeExtraneousValues/.test(text));
  return { checks: [...byScope.values()], loads, narrows, writes };
}

function loadsOf(
  calls: readonly CallExpression[],
  handedOn: readonly Dto[],
  symbols: Symbols,
  classes: Classes,
): Load[] {
  // A method may give the call its own class, as in `View.from(row)`.
  const guessFor = (call: Node): Dto[] => {
    const home = ts.findAncestor(call, ts.isClassLike);
    const heirs = classes.all.filter((dto) => ancestryOf(dto).some(({ node }) => node === home));
    return [...handedOn, ...heirs].filter((dto) => exposes(dto));
  };
  return calls.map((node) => {
    const isFilter = readSettings(node, [node.arguments[2]], symbols).excludeExtraneousValues;
    const dto = classes.at(node.arguments[0]!);
    return { node, isFilter, isOpen: !dto, classes: dto ? [dto] : isFilter ? guessFor(node) : [] };
  });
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
