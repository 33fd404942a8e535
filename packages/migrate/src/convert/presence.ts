import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { resultOf, ts } from '../project/typescript';
import type { Context } from './context';
import { isIdle, isTypical } from './groups';

/** When the rules of a field are not run at all. */
export interface Skipping {
  readonly absent: boolean;
  readonly null: boolean;
  /** The source of each condition that says more than that. */
  readonly conditions: readonly string[];
}

export function skippingOf(field: Effective, context: Context): Skipping {
  // The condition that `PartialType` adds is in no group.
  const relaxed = context.settings.groups.length ? undefined : field.relaxed;
  const skipping = { absent: !!relaxed, null: relaxed === 'nullish', conditions: [] as string[] };
  for (const mark of field.marks.filter(({ sort }) => sort === 'condition')) {
    if (!isTypical(mark, context) && !isNeedlesslyAlways(mark, field, context)) {
      if (!isIdle(mark, context))
        refuse(
          mark.decorator,
          `@${mark.name} has always, or is in other groups than most rules of the class`,
        );
      context.note(
        'now',
        mark.decorator,
        'This condition is gone. It had no effect, because it is in no group that is checked.',
      );
      continue;
    }
    const test = mark.name === 'IsOptional' ? '!=null' : plainTestOf(mark, field.name);
    if (!test) skipping.conditions.push(context.editor.copy(mark.args[0]!));
    else {
      skipping.absent ||= test !== '!==null';
      skipping.null ||= test !== '!==undefined';
    }
  }
  return skipping;
}

/** `always` makes a difference to a condition only where groups are checked, and some rule of the field runs there. */
function isNeedlesslyAlways(mark: Mark, { marks }: Effective, { uses, settings, groups }: Context): boolean {
  const isGrouped = ({ library, options }: Mark): boolean =>
    library === 'validator' && (options.has('groups') || options.has('always'));
  return (
    !mark.options.has('groups') &&
    !marks.some((other) => other !== mark && isGrouped(other)) &&
    [{ groups }, settings, ...uses.map((use) => use.settings)].every((each) => !each.groups.length)
  );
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
