import type { Type } from 'typescript';
import type { Field } from '../analyse/dto';
import { ts } from '../project/typescript';
import type { Context } from './context';
import { kindOfType, membersOf, partsOf, type Shape } from './shape';

// What the TypeScript type of a field says. The decorator has to compile beside it.

type Member = Field['node'];

export function declaredType(node: Member, { symbols }: Context): Type {
  return symbols.checker.getTypeAtLocation(node).getNonNullableType();
}

/** The type of the items, if the field is declared as a list. */
export function declaredItem(node: Member, context: Context): Type | undefined {
  const type = declaredType(node, context);
  return context.symbols.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
}

export function isListOfLists(node: Member, context: Context): boolean {
  const item = declaredItem(node, context);
  return !!item && context.symbols.checker.isArrayType(item.getNonNullableType());
}

export function admitsNull({ type }: Member): boolean {
  return !!type && ts.isUnionTypeNode(type) && type.types.some((part) => part.getText() === 'null');
}

/** Whether `@Property` is sure to compile with a type of this shape: the field's type is narrower, or wider. */
export function agrees(node: Member, shape: Shape, context: Context): boolean {
  const { checker } = context.symbols;
  const { form, kind, choices, model, spelling } = shape;
  const text = node.type?.getText();
  if (/^(any|unknown)(\[\])?$/.test(text ?? '') && (form !== 'single' || !text!.endsWith(']'))) return true;
  const item = declaredItem(node, context);
  if (
    form === 'either' &&
    !item &&
    partsOf(declaredType(node, context)).some((part) => checker.isArrayType(part))
  )
    return partsOf(declaredType(node, context)).every(
      (part) => kindOfType(checker.isArrayType(part) ? part.getNumberIndexType()! : part) === kind,
    );
  if (form !== 'either' && !item !== (form === 'single')) return false;
  const type = item ?? declaredType(node, context);
  const fits = (source: Type, target: Type): boolean => checker.isTypeAssignableTo(source, target);
  const isUnread = !!(type.flags & ts.TypeFlags.Any);
  if (model) {
    const instance = model.dto && checker.getTypeAtLocation(model.dto.node);
    return !!instance && !isUnread && (fits(instance, type) || fits(type, instance));
  }
  if (choices) {
    const members = membersOf(choices, context)!;
    const isNamed = text?.replace(/\[\]| \| (null|undefined)/g, '') === choices.args[0]!.getText();
    if (!members.length || isUnread || ts.isAsExpression(choices.args[0]!)) return !members.length && isNamed;
    const isNarrower = partsOf(type).every((part) => members.some((member) => fits(part, member)));
    return isNarrower || (form !== 'either' && members.every((member) => fits(member, type)));
  }
  if (!kind || spelling) return true;
  const { Object: object, NonPrimitive, Intersection, String: string, Number: number } = ts.TypeFlags;
  if (kind === 'Object')
    return partsOf(type).every(({ flags }) => flags & (object | NonPrimitive | Intersection));
  const isOfKind = (part: Type): boolean => kindOfType(part) === kind.replace('Integer', 'Number');
  return (
    partsOf(type).every(isOfKind) ||
    (form !== 'either' && partsOf(type).some((part) => isOfKind(part) && part.flags & (string | number)))
  );
}
