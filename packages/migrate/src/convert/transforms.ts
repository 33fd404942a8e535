import type { Expression, Node } from 'typescript';
import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { decoratorsOf, findAll, isReference, resultOf, ts } from '../project/typescript';
import { callOf, type Context } from './context';
import { isAlwaysMapped, wayOf, type Loading } from './loading';
import type { Shape } from './shape';

const STEPS: Record<string, string> = { trim: 'trim', toLowerCase: 'lowerCase', toUpperCase: 'upperCase' };

/** The decorator that runs a field's transforms, after the conversion to a `scalar` that its type does not do. */
export function mappingOf(
  field: Effective,
  scalar: string | undefined,
  loading: Loading,
  context: Context,
): string[] {
  const { editor, note } = context;
  const { transforms, model } = loading;
  const steps = [
    ...(scalar ? [callOf(editor.helper('typed'), scalar)] : []),
    ...transforms.map((mark) => stepOf(mark, field, context)),
  ];
  if (!steps.length) return [];
  const isRead = transforms.some((mark) => wayOf(mark, context) !== 'toPlainOnly');
  if (model && isRead)
    note(
      'later',
      field.node,
      'The transform of this field gets plain data, and instances are made of what it gives.',
    );
  if (isRead && field.hasDefault)
    note(
      'later',
      field.node,
      'Where the transform of this field gives undefined, the field has its default.',
    );

  return [
    callOf(
      `@${editor.helper(isAlwaysMapped(field, loading, context) ? 'TransformedAlways' : 'Transformed')}`,
      ...steps,
    ),
  ];
}

function stepOf(mark: Mark, field: Effective, context: Context): string {
  const { editor, calls, dto } = context;
  const way = wayOf(mark, context);
  // On the way out, a mapping gets the whole instance.
  const members =
    way === 'toPlainOnly' ? [] : mark.args.flatMap((each) => membersReadBy(each, field.name, context));
  if (members.some((member) => !/^(value|key|type)$/.test(member)))
    refuse(mark.decorator, `the transform of ${field.name} may read more than its own value`);
  if (!mark.name) return `...${callOf(editor.bridge('transformsIn'), editor.copy(mark.call))}`;
  const step = editor.copy(mark.args[0]!);
  if (way) return callOf(editor.helper(way), step);
  const isOutput =
    decoratorsOf(dto.node).length > 0 ||
    !context.uses.length ||
    !field.marks.some(({ library }) => library === 'validator');
  if (members.includes('type') || (calls.writes && isOutput)) return callOf(editor.helper('bothWays'), step);
  if (calls.writes)
    context.note(
      'later',
      mark.decorator,
      'This transform runs on input alone. Put bothWays() around it if the class is written out too.',
    );
  return step;
}

/** What a function for `@Transform` uses of its argument. Its own key of `obj` counts as `value`, and `*` is anything. */
function membersReadBy(transform: Expression, field: string, context: Context): string[] {
  const { symbols } = context;
  const source = symbols.follow(transform);
  const definition = (ts.isCallExpression(source) && resultOf(symbols.follow(source.expression))) || source;
  if (!ts.isFunctionLike(definition)) return ['*'];
  const [parameter] = definition.parameters;
  if (!parameter) return [];
  if (parameter.dotDotDotToken) return ['*'];
  const usesOf = (declaration: Node): Node[] =>
    findAll(definition, isReference).filter(
      (name) => symbols.bindingOf(name)?.valueDeclaration === declaration,
    );
  const isOwnKey = ({ parent }: Node): boolean =>
    ts.isPropertyAccessExpression(parent)
      ? parent.name.text === field
      : ts.isElementAccessExpression(parent) && /^(\w+\.)?key$/.test(parent.argumentExpression.getText());
  const nameOf = (member: Node, uses: readonly Node[]): string[] =>
    !uses.length ? [] : [member.getText() === 'obj' && uses.every(isOwnKey) ? 'value' : member.getText()];
  const inPattern = (pattern: Node): string[] =>
    ts.isObjectBindingPattern(pattern)
      ? pattern.elements.flatMap((element) =>
          element.dotDotDotToken
            ? '*'
            : nameOf(
                element.propertyName ?? element.name,
                ts.isIdentifier(element.name) ? usesOf(element) : [element],
              ),
        )
      : ['*'];
  if (!ts.isIdentifier(parameter.name)) return inPattern(parameter.name);
  return usesOf(parameter).flatMap((use) => {
    const { parent } = use;
    if (ts.isPropertyAccessExpression(parent)) return nameOf(parent.name, [parent]);
    if (ts.isVariableDeclaration(parent)) return inPattern(parent.name);
    const isTested =
      (ts.isConditionalExpression(parent) && parent.condition === use) || ts.isIfStatement(parent);
    return isTested ? [] : '*';
  });
}

/** The steps of `normalized` that do what a field's transforms do, if they only trim its text or change its case. */
export function normalizingOf(
  { marks }: Effective,
  { form, kind, spelling }: Shape,
  context: Context,
): string[] | undefined {
  const transforms = marks.filter(({ sort }) => sort === 'Transform');
  if (form !== 'single' || kind !== 'String' || spelling || !transforms.length) return undefined;
  const steps = transforms.map((mark) =>
    mark.args.length === 1 && wayOf(mark, context) !== 'toPlainOnly'
      ? stepsOf(mark.args[0]!, context)
      : undefined,
  );
  return steps.every((each) => each?.length)
    ? [...new Set(steps.flat())].map((step) => context.editor.core(step!))
    : undefined;
}

function stepsOf(transform: Expression, { symbols }: Context): string[] | undefined {
  const definition = symbols.follow(transform);
  const result = resultOf(definition);
  const parameter = ts.isFunctionLike(definition) ? definition.parameters[0]?.name : undefined;
  if (!result || !parameter) return undefined;
  const isValue = (node: Expression): boolean =>
    ts.isIdentifier(parameter)
      ? node.getText().replace('?.', '.') === `${parameter.text}.value`
      : /^\{\s*value\s*\}$/.test(parameter.getText()) && node.getText() === 'value';
  const isGuard = (node: Expression): boolean => {
    if (ts.isCallExpression(node))
      return (
        symbols.exportOf(node.expression, /^(lodash|class-validator)/) === 'isString' &&
        node.arguments.every(isValue)
      );
    if (!ts.isBinaryExpression(node)) return isValue(node);
    const isText = /^===?$/.test(node.operatorToken.getText()) && symbols.valueOf(node.right) === 'string';
    return isText && ts.isTypeOfExpression(node.left) && isValue(node.left.expression);
  };
  const chainOf = (node: Expression): string[] | undefined => {
    if (isValue(node)) return [];
    if (
      !ts.isCallExpression(node) ||
      node.arguments.length ||
      !ts.isPropertyAccessExpression(node.expression)
    )
      return undefined;
    const before = chainOf(node.expression.expression);
    const { text } = node.expression.name;
    return before && Object.hasOwn(STEPS, text) ? [...before, STEPS[text]!] : undefined;
  };
  if (ts.isConditionalExpression(result))
    return isGuard(result.condition) && isValue(result.whenFalse) ? chainOf(result.whenTrue) : undefined;
  return chainOf(result);
}
