import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { resultOf, ts } from '../project/typescript';
import { alwaysRuns, contextOf, groupsOf, type Context } from './context';

/** When the rules of a field are not run at all. */
export interface Skipping {
  readonly absent: boolean;
  readonly null: boolean;
  /** The marks of `@ValidateIf` that say more than that. */
  readonly conditions: readonly Mark[];
}

export function skippingOf(field: Effective, context: Context): Skipping {
  const { family, symbols } = context;
  // The condition that `PartialType` adds is in no group.
  const relaxed = family.settings.groups.length ? undefined : field.relaxed;
  const skipping = { absent: !!relaxed, null: relaxed === 'nullish', conditions: [] as Mark[] };
  const routeGroups = family.parameters.flatMap((parameter) => contextOf(parameter, family).split('+'));
  for (const mark of field.marks.filter(({ sort }) => sort === 'condition')) {
    if (!alwaysRuns(mark, family, symbols)) {
      if (groupsOf(mark, symbols).some((group) => routeGroups.includes(group)))
        refuse(mark.decorator, `@${mark.name} holds on some routes and not on others`);
      context.differs(
        mark.decorator,
        'This condition is in no group that is checked. It had no effect, and is gone.',
      );
      continue;
    }
    const test = mark.name === 'IsOptional' ? '!=null' : plainTestOf(mark, field.name);
    if (!test) skipping.conditions.push(mark);
    else {
      skipping.absent ||= test !== '!==null';
      skipping.null ||= test !== '!==undefined';
    }
  }
  return skipping;
}

/** The comparison, if a condition does no more than compare the field itself with null or undefined. */
function plainTestOf({ args: [condition] }: Mark, name: string): string | undefined {
  const result = resultOf(condition);
  if (!result || !ts.isBinaryExpression(result) || !ts.isFunctionLike(condition)) return undefined;
  const [object, value] = condition.parameters.map((parameter) => parameter.name.getText());
  const test = result.operatorToken.getText() + result.right.getText();
  return [value, `${object}.${name}`].includes(result.left.getText()) && /^!==?(null|undefined)$/.test(test)
    ? test
    : undefined;
}
