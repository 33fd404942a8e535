import type { Decorator, Expression, Node } from 'typescript';
import { refuse } from '../failure';
import { UNKNOWN, type Origin, type Symbols } from '../project/symbols';
import { bare, findAll, isReference, resultOf, ts } from '../project/typescript';
import { ARITIES, OVERLOADED, TRANSFORMER, VALIDATOR } from './catalogue';

/** One decorator on a field, or one part of a decorator that the team composed. */
export interface Mark {
  readonly library: 'validator' | 'transformer' | 'other';
  /** Empty for a decorator of the team's own. For `other`, the package, if that may register rules unseen. */
  readonly name: string;
  readonly call: Expression;
  /** What stands in the class. */
  readonly decorator: Decorator;
  /** Its own arguments, without the options. For a transform of the team's own, the functions in it. */
  readonly args: readonly Expression[];
  readonly options: ReadonlyMap<string, Expression>;
  /** A subclass that has a mark of one sort on a field hides those of that sort in its parents. */
  readonly sort: string;
}

/** Packages whose decorators are known to register no rule and no transform. */
const HARMLESS =
  /^(@nestjs\/|@mikro-orm\/|@typegoose\/|@automapper\/|@angular\/|(typeorm|sequelize-typescript|type-graphql|mobx|class-validator-jsonschema|entt-models)($|\/))/;
/** Those that describe a field, and so have to stay on it. */
const DESCRIBING = /^(@nestjs\/(swagger|mongoose|graphql)|typeorm|@mikro-orm\/core|type-graphql)$/;
const SORTS: Partial<Record<string, string>> = {
  IsOptional: 'condition',
  ValidateIf: 'condition',
  IsDefined: 'defined',
  ValidateNested: 'nested',
  Allow: 'allow',
};

/** Whether any of the marks is one of class-validator's. */
export function hasRules(marks: readonly Mark[]): boolean {
  return marks.some(({ library }) => library === 'validator');
}

export function calleeOf({ expression }: { expression: Expression }): Expression {
  const node = bare(expression);
  return ts.isCallExpression(node) ? node.expression : node;
}

/** The exports of packages that some code uses, itself or through other code of the project. */
export function packageUsesOf(node: Node, symbols: Symbols, seen = new Set<Node>()): Origin[] {
  return findAll(node, isReference).flatMap((name) => {
    const origin = symbols.originOf(
      ts.isPropertyAccessExpression(name.parent) && symbols.originOf(name).name === '*' ? name.parent : name,
    );
    const { declaration } = origin;
    if (!declaration) return origin.module ? [origin] : [];
    if (
      seen.has(declaration) ||
      !(ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration))
    )
      return [];
    return packageUsesOf(declaration, symbols, seen.add(declaration));
  });
}

/** The function that `withModels({ name })` stands for. */
export function wrappedIn(node: Expression, symbols: Symbols): string | undefined {
  const isWrapped =
    ts.isCallExpression(node) &&
    symbols.exportOf(node.expression, 'entt-models/class-validator') === 'withModels';
  return isWrapped ? [...(symbols.membersOf(node.arguments[0])?.keys() ?? [])][0] : undefined;
}

/** What a decorator says. It refuses one that says something that cannot be carried over. */
export function marksOf(decorator: Decorator, symbols: Symbols, call = bare(decorator.expression)): Mark[] {
  const callee = calleeOf({ expression: call });
  const given = ts.isCallExpression(call) ? [...call.arguments] : [];
  const { module, name = '', declaration } = symbols.originOf(callee);
  const label = `@${callee.getText()}`;
  const blank: Mark = { library: 'other', name: '', call, decorator, args: [], options: new Map(), sort: '' };
  const mark = (library: Mark['library'], name: string, arity: number, sort = name): Mark[] => {
    const options = symbols.membersOf(given[arity]);
    if (!options || given.some(ts.isSpreadElement))
      refuse(decorator, `the options of ${label} are only known at run time`);
    return [{ ...blank, library, name, args: given.slice(0, arity), options, sort }];
  };
  const keys = [...(symbols.membersOf(given.at(-1))?.keys() ?? [])];
  const beforeOptions =
    given.length - +keys.some((key) => /^(each|message|groups|always|context|validateIf)$/.test(key));

  if (module === VALIDATOR) {
    const arity = OVERLOADED.test(name) ? beforeOptions : ARITIES.get(name);
    return mark(
      'validator',
      name,
      arity ?? refuse(decorator, `${label} has no counterpart`),
      SORTS[name] ?? 'check',
    );
  }
  if (module === TRANSFORMER) return mark('transformer', name, /^(Type|Transform)$/.test(name) ? 1 : 0);
  // It applies its parts from the left, and decorators on a field are applied from the bottom.
  if (module === '@nestjs/common' && name === 'applyDecorators')
    return given.reverse().flatMap((part) => marksOf(decorator, symbols, bare(part)));
  if (!declaration) return [{ ...blank, name: module && HARMLESS.test(module) ? '' : (module ?? label) }];

  const uses = packageUsesOf(callee, symbols);
  const namesFrom = (from: string, names: RegExp): string[] =>
    uses.filter((use) => use.module === from && names.test(use.name!)).map((use) => use.name!);
  const checks = namesFrom(VALIDATOR, /^([A-Z]|registerDecorator)/);
  const transforms = namesFrom(TRANSFORMER, /^(Transform|Type|Expose|Exclude)$/);
  if (!checks.length && !transforms.length) return [blank];
  const definition = symbols.follow(callee);
  const isAlone = !uses.some(
    (use) => DESCRIBING.test(use.module!) && /^(Api\w+|\w*Column|Prop|Property|Field)$/.test(use.name!),
  );
  if (isAlone && !transforms.length && checks.every((each) => !SORTS[each] || each === 'IsDefined')) {
    const isDemand = findAll(definition, ts.isPropertyAssignment).some((each) =>
      /^name:.*(IS_DEFINED|['"]isDefined['"])$/.test(each.getText()),
    );
    return mark('validator', '', beforeOptions, isDemand ? 'defined' : 'check');
  }
  const steps = findAll(definition, ts.isCallExpression)
    .filter(({ expression }) => symbols.exportOf(expression, TRANSFORMER) === 'Transform')
    .flatMap((each) => each.arguments.slice(0, 1));
  if (isAlone && !checks.length && steps.length === transforms.length)
    return [{ ...blank, library: 'transformer', args: steps, sort: 'Transform' }];

  const result = ts.isCallExpression(call) ? resultOf(definition) : definition;
  if (
    !result ||
    !ts.isCallExpression(result) ||
    (ts.isFunctionLike(definition) && definition.parameters.length)
  )
    refuse(
      decorator,
      `what ${label} applies depends on its arguments or its code: write its parts on the field`,
    );
  return marksOf(decorator, symbols, result);
}

/** The value of an option, which has to be known. */
export function optionOf(mark: Mark, key: string, symbols: Symbols): unknown {
  const value = symbols.valueOf(mark.options.get(key));
  return value === UNKNOWN ? refuse(mark.decorator, `its option "${key}" is only known at run time`) : value;
}
