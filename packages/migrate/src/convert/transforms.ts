import type { Expression, Node } from 'typescript';
import { findAll, isReference, resultOf, ts } from '../project/typescript';
import type { Context } from './context';

const STEPS: Record<string, string> = { trim: 'trim', toLowerCase: 'lowerCase', toUpperCase: 'upperCase' };

/** Whether a function for `@Transform` may use more of its argument than `value`, `key`, and that key of `obj`. */
export function readsInput(transform: Expression, field: string, { symbols }: Context): boolean {
  const definition = symbols.follow(transform);
  if (!ts.isFunctionLike(definition)) return true;
  const [parameter] = definition.parameters;
  if (!parameter) return false;
  if (parameter.dotDotDotToken) return true;
  const usesOf = (declaration: Node): Node[] =>
    findAll(definition, isReference).filter(
      (name) => symbols.bindingOf(name)?.valueDeclaration === declaration,
    );
  const isOwnKey = ({ parent }: Node): boolean =>
    ts.isPropertyAccessExpression(parent)
      ? parent.name.text === field
      : ts.isElementAccessExpression(parent) && /^(\w+\.)?key$/.test(parent.argumentExpression.getText());
  const isOwn = (member: Node, uses: readonly Node[]): boolean =>
    /^(value|key)$/.test(member.getText()) || (member.getText() === 'obj' && uses.every(isOwnKey));
  if (ts.isObjectBindingPattern(parameter.name))
    return parameter.name.elements.some(
      (element) => element.dotDotDotToken || !isOwn(element.propertyName ?? element.name, usesOf(element)),
    );
  return usesOf(parameter).some(({ parent }) =>
    ts.isPropertyAccessExpression(parent)
      ? !isOwn(parent.name, [parent])
      : !ts.isConditionalExpression(parent),
  );
}

/** The steps of `normalized` that do what a transform does to text, if it only trims it or changes its case. */
export function stepsOf(
  transform: Expression,
  takesNull: boolean,
  { symbols }: Context,
): string[] | undefined {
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
  // `value?.trim()` turns null into undefined, which `normalized` does not.
  return takesNull && ts.isOptionalChain(result) ? undefined : chainOf(result);
}
