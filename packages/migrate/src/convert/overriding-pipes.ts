import type { ClassLikeDeclaration, Node } from 'typescript';
import { superCallIn } from '../analyse/pipes';
import type { Parameter } from '../analyse/routes';
import { removal, type Edit } from '../edit/text';
import { refuse } from '../failure';
import { decoratorsOf, findAll, heritageOf, isReference, ts } from '../project/typescript';
import { contextOf, type Context } from './context';

// A subclass of `ValidationPipe` with a `transform` of its own becomes one of `EnTTPipe`. It has to stand on the
// parameter itself to get the raw value, so it can be converted only if it serves this family's routes alone.

export function convertOverridingPipe(pipe: ClassLikeDeclaration, context: Context): Edit[] {
  const { editor, family, classes, project, symbols } = context;
  const served = family.parameters.filter(({ settings }) => settings?.override === pipe);
  const mentions = project.files
    .filter(({ text }) => text.includes(pipe.name?.text ?? ''))
    .flatMap((file) => findAll(file, isReference))
    .filter((name) => symbols.originOf(name).declaration === pipe);
  const other = mentions.find(
    (name) => !served.some(({ node }) => ts.findAncestor(name, (each) => each === node.parent)),
  );
  if (other)
    refuse(other, `${other.text} has a transform of its own, and is also used for other classes or routes`);
  const own = pipe.members
    .flatMap((member): { name?: Node }[] =>
      ts.isConstructorDeclaration(member) ? [...member.parameters] : [member],
    )
    .map(({ name }) => name?.getText());
  const borrowed = findAll(pipe, ts.isPropertyAccessExpression).find(
    ({ expression, name }) => /^(this|super)$/.test(expression.getText()) && !own.includes(name.text),
  );
  if (borrowed) refuse(borrowed, `${borrowed.getText()} is a member of ValidationPipe, which EnTTPipe lacks`);
  if (!project.isNamed(pipe))
    refuse(pipe, 'this pipe has to change, and its file is not among the paths that were given');
  if (
    classes
      .within(pipe)
      .some((dto) => dto.fields.some(({ marks }) => marks.length) && !family.members.has(dto))
  )
    refuse(pipe, 'this pipe also checks a class of another family');

  context.differs(
    pipe,
    'This pipe is now an EnTTPipe on the parameter that takes a model, and does not see the other parameters.',
  );
  const call = superCallIn(pipe);
  return [
    editor.replace(heritageOf(pipe)!, editor.imports.nameFor('entt-models/nestjs', 'EnTTPipe')),
    ...(call ? [editor.replace(call, 'super()')] : []),
  ];
}

/** Moves the pipe from the method's `@UsePipes` to the parameter. */
export function movePipe(
  parameter: Parameter,
  { editor, family, classes, project, routes, symbols }: Context,
): Edit[] {
  const { node, call, settings } = parameter;
  const pipe = settings!.override!;
  const isPipe = (argument: Node): boolean => symbols.originOf(argument).declaration === pipe;
  const decorator = decoratorsOf(node.parent).find(
    ({ expression }) =>
      ts.isCallExpression(expression) &&
      expression.arguments.length === 1 &&
      isPipe(expression.arguments[0]!),
  );
  const isAlone =
    routes.parameters.filter(
      (each) => each.node.parent === node.parent && classes.inType(each.node.type).length,
    ).length === 1;
  const isInPlace = call.arguments.length === 1 && isPipe(call.arguments[0]!);
  if (
    !isAlone ||
    contextOf(parameter, family) ||
    !project.isNamed(node) ||
    !(isInPlace || (decorator && !call.arguments.length))
  )
    refuse(node, `${pipe.name?.text} has a transform of its own, and cannot be moved to this parameter`);
  if (isInPlace) return [];
  const name = findAll(decorator!, ts.isCallExpression)[0]!.arguments[0]!.getText();
  return [removal(decorator!), editor.insert(call.arguments.pos, name)];
}
