// A type that has lost an optional member is still assignable both ways, so members are compared by name.
import ts from 'typescript';

/** Deeper than any option is nested. Generic types can unfold without end. */
const DEPTH = 6;

/** The paths of the members, at any depth, that the released type has and today's lacks. */
export function lostMembers(checker: ts.TypeChecker, was: ts.Type, is: ts.Type): string[] {
  const alternatives = (type: ts.Type): ts.Type[] => {
    const bound = type.isTypeParameter() ? (type.getConstraint() ?? checker.getUnknownType()) : type;
    return bound.isUnionOrIntersection() ? bound.types.flatMap(alternatives) : [bound];
  };

  /** What a type holds, by the step that leads there: `.key`, `[]`, `(0)` for a parameter, or `()` for a result. */
  function* children(type: ts.Type): Generator<[step: string, child: ts.Type]> {
    if (!(type.flags & ts.TypeFlags.Object)) return;
    for (const index of checker.getIndexInfosOfType(type)) yield ['[]', index.type];
    if (checker.isArrayLikeType(type)) return;
    for (const member of type.getProperties()) yield [`.${member.name}`, checker.getTypeOfSymbol(member)];
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const [index, parameter] of signature.parameters.entries())
        yield [`(${index})`, checker.getTypeOfSymbol(parameter)];
      yield ['()', signature.getReturnType()];
    }
  }

  const seen = new Set<ts.Type>();
  function compare(released: ts.Type, candidates: ts.Type[], path: string, depth: number): string[] {
    const today = candidates.flatMap(alternatives);
    const isOpen = today.some(({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
    if (isOpen || depth > DEPTH) return [];
    const changed = alternatives(released).filter((type) => !today.includes(type) && !seen.has(type));
    if (changed.length === 0) return [];
    for (const type of changed) seen.add(type);
    const offered = today.flatMap((type) => [...children(type)]);
    return changed
      .flatMap((type) => [...children(type)])
      .flatMap(([step, child]) => {
        const matches = offered.flatMap(([other, type]) => (other === step ? [type] : []));
        if (matches.length > 0) return compare(child, matches, path + step, depth + 1);
        return step.startsWith('.') ? [path + step] : [];
      });
  }
  return compare(was, [is], '', 0);
}
