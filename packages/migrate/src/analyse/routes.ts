import type { CallExpression, Expression, Node, ParameterDeclaration } from 'typescript';

import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { decoratorsOf, findAll, ts } from '../project/typescript';

import { Pipes } from './pipes';
import { combine, type Settings } from './settings';

/** A parameter that a `ValidationPipe` would check. */
export interface Parameter {
  readonly node: ParameterDeclaration;
  /** The call of its decorator. */
  readonly call: CallExpression;
  /** The name of that decorator, such as `Body`. */
  readonly place: string;
  /** Those of the pipes that go by its type. Undefined if no `ValidationPipe` applies. */
  readonly settings: Settings | undefined;
  /** Those of the pipes that name a class themselves. */
  readonly naming: readonly Settings[];
}

export interface Routes {
  readonly parameters: readonly Parameter[];
  /** The settings for a class that no route takes. */
  readonly usual: Settings | undefined;
}

/** `assumed` stands in for the options that cannot be read, and for a global pipe if the project shows none. */
export function findRoutes(project: Project, symbols: Symbols, assumed: Settings | undefined): Routes {
  const pipes = new Pipes(symbols, assumed);
  const pipesIn = (expression: Expression): Settings[] => pipes.settingsIn(expression);
  const pipesOn = (node: Node): Settings[] =>
    decoratorsOf(node).flatMap(({ expression }) => pipesIn(expression));

  const sources = project.files.filter(({ fileName }) => !/[.-](spec|test)\.\w+$/.test(fileName));
  const found = sources.flatMap((file) => globalPipesIn(file, symbols).flatMap(pipesIn));
  const global = found.length || !assumed ? found : [assumed];

  const parameters = project.files
    .flatMap((file) => findAll(file, ts.isParameter))
    .flatMap((node) =>
      decoratorsOf(node).flatMap(({ expression: call }): Parameter[] => {
        if (!ts.isCallExpression(call)) return [];
        const place =
          symbols.exportOf(call.expression, /^(@nestjs\/|type-graphql$|routing-controllers$)/) ?? '';
        if (!/^(Body|Query|Param|Args?|Payload|MessageBody|QueryParams|Params)$/.test(place)) return [];
        const all = [
          ...global,
          ...pipesOn(node.parent.parent),
          ...pipesOn(node.parent),
          ...call.arguments.flatMap(pipesIn),
        ];
        const naming = all.filter(({ subject }) => subject);
        return [{ node, call, place, naming, settings: combine(all.filter(({ subject }) => !subject)) }];
      }),
    );
  return {
    parameters,
    usual:
      combine(global) ??
      commonest(
        parameters.flatMap(({ settings }) => settings ?? []),
        (each) => JSON.stringify({ ...each, doubt: undefined }),
      ),
  };
}

function globalPipesIn(file: Node, symbols: Symbols): Expression[] {
  if (!/useGlobalPipes|APP_PIPE/.test(file.getText())) return [];
  const calls = findAll(file, ts.isCallExpression).filter(
    ({ expression }) =>
      ts.isPropertyAccessExpression(expression) && expression.name.text === 'useGlobalPipes',
  );
  const providers = findAll(file, ts.isObjectLiteralExpression).flatMap((object) => {
    const members = symbols.membersOf(object);
    const token = members?.get('provide');
    return token && symbols.exportOf(token, '@nestjs/core') === 'APP_PIPE' ? [...members!.values()] : [];
  });
  return [...calls.flatMap((call) => [...call.arguments]), ...providers];
}

/** The first of the items whose key is the most frequent. */
export function commonest<T>(items: readonly T[], keyOf: (item: T) => string): T | undefined {
  const keys = items.map(keyOf);
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  return items[counts.indexOf(Math.max(...counts))];
}
