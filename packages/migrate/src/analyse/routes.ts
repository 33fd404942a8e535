import type { CallExpression, Expression, Node, ParameterDeclaration } from 'typescript';
import type { Remark } from '../failure';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { decoratorsOf, findAll, ts } from '../project/typescript';
import { calleeOf } from './decorators';
import { Pipes } from './pipes';
import { combine, type Settings } from './settings';

const NEST = '@nestjs/common';

/** A parameter that a `ValidationPipe` would check. */
export interface Parameter {
  readonly node: ParameterDeclaration;
  /** The call of its decorator. */
  readonly call: CallExpression;
  /** `Body`, `Query` or `Param`; or `Args`, `Payload` or `MessageBody`, with the name of its package. */
  readonly place: string;
  /** Undefined if no `ValidationPipe` applies. */
  readonly settings: Settings | undefined;
}

export interface Routes {
  readonly parameters: readonly Parameter[];
  /** The settings for a class that no route takes. */
  readonly usual: Settings | undefined;
  /** What pipes do that they will not do for a model. */
  readonly remarks: readonly Remark[];
}

/** `assumed` stands in for the options that cannot be read, and for a global pipe if the project shows none. */
export function findRoutes(project: Project, symbols: Symbols, assumed: Settings | undefined): Routes {
  const pipes = new Pipes(symbols, assumed);
  const pipesIn = (expression: Expression): Settings[] => pipes.settingsIn(expression);
  const pipesOn = (node: Node): Settings[] =>
    decoratorsOf(node)
      .filter((decorator) => symbols.exportOf(calleeOf(decorator), NEST) === 'UsePipes')
      .flatMap(({ expression }) =>
        ts.isCallExpression(expression) ? expression.arguments.flatMap(pipesIn) : [],
      );

  const sources = project.files.filter(({ fileName }) => !/[.-](spec|test)\.\w+$/.test(fileName));
  const found = sources.flatMap((file) => globalPipesIn(file, symbols).flatMap(pipesIn));
  const global = found.length || !assumed ? found : [assumed];
  const checksCustom = project.files.some(({ text }) => text.includes('validateCustomDecorators'));
  const parameters = project.files
    .flatMap((file) => findAll(file, ts.isParameter))
    .flatMap((node) =>
      decoratorsOf(node).flatMap(({ expression: call }): Parameter[] => {
        if (!ts.isCallExpression(call)) return [];
        if (checksCustom && symbols.originOf(call.expression).declaration)
          return [
            {
              node,
              call,
              place: `${call.expression.getText()} with validateCustomDecorators`,
              settings: undefined,
            },
          ];
        const place =
          symbols.exportOf(call.expression, /^(@nestjs\/|type-graphql$|routing-controllers$)/) ?? '';
        if (!/^(Body|Query|Param|Args?|Payload|MessageBody|QueryParams|Params)$/.test(place)) return [];
        const all = [
          ...global,
          ...pipesOn(node.parent.parent),
          ...pipesOn(node.parent),
          ...call.arguments.flatMap(pipesIn),
        ];
        const { module } = symbols.originOf(call.expression);
        return [
          { node, call, place: module === NEST ? place : `${place} of ${module}`, settings: combine(all) },
        ];
      }),
    );
  return {
    parameters,
    usual: combine(global) ?? commonest(parameters.flatMap(({ settings }) => settings ?? [])),
    remarks: pipes.remarks,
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

function commonest(all: readonly Settings[]): Settings | undefined {
  const keys = all.map((settings) =>
    JSON.stringify({ ...settings, obstacle: !!settings.obstacle, override: undefined }),
  );
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  return all[counts.indexOf(Math.max(...counts))];
}
