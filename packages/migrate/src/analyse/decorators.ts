import type { Decorator, Expression, Node } from 'typescript';
import { refuse } from '../failure';
import { UNKNOWN, type Origin, type Symbols } from '../project/symbols';
import { bare, findAll, isReference, resultOf, ts } from '../project/typescript';
import { ARITIES, OVERLOADED, TRANSFORMER, VALIDATOR } from './catalogue';

/** One decorator on a field, or one part of a decorator that the team composed. */
export interface Mark {
  readonly library: 'validator' | 'transformer' | 'swagger';
  /** Empty for a constraint of the team's own. */
  readonly name: string;
  readonly call: Expression;
  /** What stands in the class. */
  readonly decorator: Decorator;
  /** Its own arguments, without the options. */
  readonly args: readonly Expression[];
  readonly options: ReadonlyMap<string, Expression>;
  /** A subclass that has a mark of one sort on a field hides those of that sort in its parents. */
  readonly sort: string;
}

/** Packages whose decorators are known to register no rule and no transform. */
const HARMLESS =
  /^(@nestjs\/|@mikro-orm\/|@typegoose\/|@automapper\/|@angular\/|typeorm$|sequelize-typescript$|mobx$)/;
const GRAPHQL = /^(@nestjs\/graphql|type-graphql)$/;
const SORTS: Partial<Record<string, string>> = {
  IsOptional: 'condition',
  ValidateIf: 'condition',
  IsDefined: 'defined',
  ValidateNested: 'nested',
  Allow: 'allow',
};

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

/** What a decorator says. It refuses one that may say something that cannot be carried over. */
export function marksOf(decorator: Decorator, symbols: Symbols, call = bare(decorator.expression)): Mark[] {
  const callee = calleeOf({ expression: call });
  const given = ts.isCallExpression(call) ? [...call.arguments] : [];
  const { module, name = '', declaration } = symbols.originOf(callee);
  const label = `@${callee.getText()}`;
  const mark = (
    library: Mark['library'],
    name: string,
    arity: number,
    sort = SORTS[name] ?? name,
  ): Mark[] => {
    const options = symbols.membersOf(given[arity]);
    if (!options || given.some(ts.isSpreadElement))
      refuse(decorator, `the options of ${label} are only known at run time`);
    return [{ library, name, call, decorator, args: given.slice(0, arity), options, sort }];
  };
  const lastOptions = (): number => {
    const keys = [...(symbols.membersOf(given.at(-1))?.keys() ?? [])];
    return given.length - +keys.some((key) => /^(each|message|groups|always|context|validateIf)$/.test(key));
  };

  if (module === VALIDATOR) {
    const arity = OVERLOADED.test(name) ? lastOptions() : ARITIES.get(name);
    return mark(
      'validator',
      name,
      arity ?? refuse(decorator, `${label} has no counterpart`),
      SORTS[name] ?? 'check',
    );
  }
  if (module === TRANSFORMER) return mark('transformer', name, /^(Type|Transform)$/.test(name) ? 1 : 0);
  if (module === '@nestjs/swagger' && /^ApiProperty(Optional)?$/.test(name))
    return symbols.membersOf(given[0]) ? mark('swagger', name, 0) : [];
  // It applies its parts from the left, and decorators on a field are applied from the bottom.
  if (module === '@nestjs/common' && name === 'applyDecorators')
    return given.reverse().flatMap((part) => marksOf(decorator, symbols, bare(part)));
  if (module && GRAPHQL.test(module))
    refuse(decorator, 'it is a GraphQL type, which has to be converted by hand');
  if (module === 'entt-models') refuse(decorator, 'it is a model already, in whole or in part');
  if (module && HARMLESS.test(module)) return [];
  if (!declaration)
    refuse(decorator, `${label} comes from ${module ?? 'a place that was not found'}, and may hold rules`);

  const uses = packageUsesOf(callee, symbols);
  const usesOf = (from: string): string[] =>
    uses.filter((use) => use.module === from).map((use) => use.name!);
  const [checks, transforms] = [usesOf(VALIDATOR), usesOf(TRANSFORMER)];
  const definition = symbols.follow(callee);
  const result = ts.isCallExpression(call) ? resultOf(definition) : definition;
  const isComposite = !checks.some((each) => /^(registerDecorator|ValidateBy)$/.test(each));
  const takesNothing = !ts.isFunctionLike(definition) || !definition.parameters.length;
  if (isComposite && takesNothing && result && ts.isCallExpression(result)) {
    // What else it applies would be lost with it.
    const parts = marksOf(decorator, symbols, result);
    const hasOthers = uses.some(
      (use) =>
        use.module !== '@nestjs/common' && use.module !== '@nestjs/swagger' && HARMLESS.test(use.module!),
    );
    if (parts.every((part) => part.library === 'swagger')) return [];
    return hasOthers
      ? refuse(decorator, `${label} mixes rules with the decorators of another library`)
      : parts;
  }
  if (
    transforms.some((each) => /^(Transform|Type|Expose|Exclude)$/.test(each)) ||
    checks.some((each) => SORTS[each] && each !== 'IsDefined')
  )
    refuse(
      decorator,
      `what ${label} applies depends on its arguments or its code: write its parts on the field`,
    );
  if (!checks.length) {
    const foreign = uses.find(
      (use) => !HARMLESS.test(use.module!) && !/^(node:|reflect-metadata$)/.test(use.module!),
    );
    return foreign ? refuse(decorator, `${label} uses ${foreign.module}, and may hold rules`) : [];
  }
  if (
    uses.some(
      (use) =>
        /^(typeorm|@nestjs\/(mongoose|graphql))$/.test(use.module!) &&
        /^(\w*Column|Prop|Field)$/.test(use.name!),
    )
  )
    refuse(decorator, `${label} mixes rules with the decorators of another library`);
  const sort = findAll(definition, ts.isPropertyAssignment).some((each) =>
    /^name:.*(IS_DEFINED|['"]isDefined['"])$/.test(each.getText()),
  );
  return mark('validator', '', lastOptions(), sort ? 'defined' : 'check');
}

/** The value of an option, which has to be known. */
export function optionOf(mark: Mark, key: string, symbols: Symbols): unknown {
  const value = symbols.valueOf(mark.options.get(key));
  return value === UNKNOWN ? refuse(mark.decorator, `its option "${key}" is only known at run time`) : value;
}
