import type { TypeNode } from 'typescript';
import type { Analysis } from '../analyse/usage';
import type { Parameter } from '../analyse/routes';
import type { Edit } from '../edit/text';
import { refuse } from '../failure';
import { ts } from '../project/typescript';
import { contextOf, objectOf, type Context } from './context';
import { movePipe } from './overriding-pipes';

/** Gives a parameter that takes a model the `EnTTPipe` that it needs, if any. */
export function convertParameter(parameter: Parameter, context: Context): Edit[] {
  const { editor, family, project, inheritance } = context;
  const { node, call, place, settings } = parameter;
  const declared = pipeOptionsOf(node.type!, parameter, context);
  const name = contextOf(parameter, family);
  if (!declared) {
    if (name && !isErased(parameter, context))
      refuse(node, 'the groups of this parameter cannot be given to its pipe');
    if (isErased(parameter, context)) return [];
  }
  if (declared?.length || !settings)
    context.differs(node, 'This parameter was not checked at all, and now is.');
  if (place !== 'Body')
    context.differs(
      node,
      'Text is now read as a query: a number, a boolean or a list needs no @Type, a blank value is absent, and a[b] nests.',
    );
  const dto = classOf(node.type!, context);
  const mayBeEmpty =
    dto &&
    [...inheritance.fieldsOf(dto).values()].every(
      (field) =>
        field.relaxed ||
        field.hasDefault ||
        field.node.questionToken ||
        field.marks.some((mark) => mark.name === 'IsOptional'),
    );
  if (place === 'Body' && mayBeEmpty)
    context.differs(node, 'A request with no body at all is now refused. An empty object passes.');

  if (settings?.override) return movePipe(parameter, context);
  const options = [...(declared ?? []), ...(name ? [`context: ${editor.quote(name)}`] : [])];
  if (!options.length) return [];
  if (!project.isNamed(node))
    refuse(node, 'this parameter needs a pipe, and its file is not among the paths that were given');
  const pipe = `new ${editor.imports.nameFor('entt-models/nestjs', 'EnTTPipe')}(${objectOf(options)})`;
  const key = keyOf(parameter, context);
  return [
    key
      ? editor.insert(key.end, `, ${pipe}`)
      : editor.insert(call.arguments.pos, call.arguments.length ? `${pipe}, ` : pipe),
  ];
}

function keyOf(
  {
    call: {
      arguments: [first],
    },
  }: Parameter,
  { symbols }: Analysis,
): { end: number } | undefined {
  return typeof symbols.valueOf(first) === 'string' ? first : undefined;
}

/** The class that a type names, if the name is also a value in that file. */
function classOf(type: TypeNode, { classes, symbols }: Analysis): ReturnType<Analysis['classes']['at']> {
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const binding = symbols.bindingOf(type.typeName)?.declarations?.[0];
  return binding && ts.isTypeOnlyImportDeclaration(binding) ? undefined : classes.at(type.typeName);
}

/** None for a class, which the compiler records. Undefined for a type that no pipe can be written for. */
function pipeOptionsOf(type: TypeNode, parameter: Parameter, context: Context): string[] | undefined {
  if (classOf(type, context)) return [];
  if (parameter.call.arguments.some((argument) => /EnTTPipe/.test(argument.getText()))) return undefined;
  const generic = ts.isTypeReferenceNode(type) ? type.typeName.getText() : '';
  const inner = ts.isArrayTypeNode(type)
    ? type.elementType
    : ts.isTypeReferenceNode(type)
      ? type.typeArguments?.[0]
      : undefined;
  if (!inner || !classOf(inner, context) || inner.getText().includes('<')) return undefined;
  const hasKey = !!keyOf(parameter, context);
  const optional = parameter.node.questionToken || parameter.node.initializer ? ['optional: true'] : [];
  if (generic === 'Partial')
    return hasKey ? undefined : [`type: ${inner.getText()}`, 'patch: true', ...optional];
  return /^((Readonly)?Array)?$/.test(generic) ? [`type: [${inner.getText()}]`, ...optional] : undefined;
}

/** Whether the NestJS module would find no type for a parameter, and stop the start. */
export function isErased(parameter: Parameter, analysis: Analysis): boolean {
  const { node, call, place } = parameter;
  const key = keyOf(parameter, analysis);
  if (
    place.includes(' ') ||
    call.arguments.length > (key ? 1 : 0) ||
    (node.type && classOf(node.type, analysis))
  )
    return false;
  const { checker } = analysis.symbols;
  const type = checker.getTypeAtLocation(node).getNonNullableType();
  if (key && place !== 'Body') return checker.isArrayType(type);
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  return !(type.flags & (StringLike | NumberLike | BooleanLike)) && node.type?.getText() !== 'Date';
}
