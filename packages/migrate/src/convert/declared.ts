import type { PropertyDeclaration, Type } from 'typescript';
import type { Dto } from '../analyse/dto';
import { ts } from '../project/typescript';
import type { Context } from './context';
import { kindOfType, membersOf, partsOf, type Shape } from './shape';

// What the TypeScript type of a field says. It decides no verdict, but the decorator has to compile beside it.

function declaredType(node: PropertyDeclaration, { symbols }: Context): Type {
  return symbols.checker.getTypeAtLocation(node).getNonNullableType();
}

/** The type of the items, if the field is declared as a list. */
export function declaredItem(node: PropertyDeclaration, context: Context): Type | undefined {
  const type = declaredType(node, context);
  return context.symbols.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
}

export function admitsNull({ type }: PropertyDeclaration): boolean {
  return !!type && ts.isUnionTypeNode(type) && type.types.some((part) => part.getText() === 'null');
}

/** The name of the constructor that the compiler records for the field, if it converts values. */
export function recordedScalar(node: PropertyDeclaration, context: Context): string | undefined {
  if (!node.type) return undefined;
  const kinds = new Set(partsOf(context.symbols.checker.getTypeFromTypeNode(node.type)).map(kindOfType));
  return kinds.size === 1 ? [...kinds][0] : undefined;
}

/** Whether `@Property` is sure to compile with a type of this shape. */
export function agrees(
  node: PropertyDeclaration,
  shape: Shape,
  model: Dto | undefined,
  context: Context,
): boolean {
  const text = node.type?.getText();
  if (text === 'any' || (!shape.kind && !shape.choices && !model && shape.form === 'single')) return true;
  const item = declaredItem(node, context);
  if (shape.form !== 'either' && !item !== (shape.form === 'single')) return false;
  const type = item ?? declaredType(node, context);
  if (model) return type.getSymbol()?.valueDeclaration === model.node;
  if (!shape.choices) {
    if (shape.kind === 'Object')
      return partsOf(type).every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive));
    return (
      !shape.kind ||
      partsOf(type).every((part) => kindOfType(part) === shape.kind!.replace('Integer', 'Number'))
    );
  }
  const members = membersOf(shape.choices, context)!;
  const isNamed = text?.replace(/\[\]| \| (null|undefined)/g, '') === shape.choices.args[0]!.getText();
  if (!members.length || type.flags & ts.TypeFlags.Any || ts.isAsExpression(shape.choices.args[0]!))
    return !members.length && isNamed;
  const fits = (source: Type, target: Type): boolean =>
    context.symbols.checker.isTypeAssignableTo(source, target);
  const isNarrower = partsOf(type).every((part) => members.some((member) => fits(part, member)));
  return isNarrower || (shape.form !== 'either' && members.every((member) => fits(member, type)));
}
