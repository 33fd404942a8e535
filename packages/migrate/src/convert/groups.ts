import { optionOf, type Mark } from '../analyse/decorators';
import type { Dto } from '../analyse/dto';
import { commonest } from '../analyse/routes';
import type { Settings } from '../analyse/settings';
import { UNKNOWN, type Symbols } from '../project/symbols';
import { callOf, type Context } from './context';

/** The groups of a mark. Those that come from a package go by their source text. */
export function groupsOf({ options }: Mark, symbols: Symbols): string[] {
  const groups = symbols.valueOf(options.get('groups')) ?? [];
  return groups === UNKNOWN ? [options.get('groups')!.getText()] : [groups].flat().map(String).sort();
}

/** Whether class-validator runs a mark wherever its class is checked. */
export function alwaysRuns(mark: Mark, { groups }: Settings, symbols: Symbols): boolean {
  if (!groups.length) return true;
  const always = optionOf(mark, 'always', symbols) as boolean | undefined;
  return always ?? groupsOf(mark, symbols).some((group) => groups.includes(group));
}

/** A mark that is in the groups which most of the running rules of a class are in. */
export function typicalOf({ fields }: Dto, settings: Settings, symbols: Symbols): Mark | undefined {
  const running = fields
    .flatMap(({ marks }) => marks)
    .filter(
      (mark) =>
        mark.library === 'validator' && !mark.options.has('always') && alwaysRuns(mark, settings, symbols),
    );
  return commonest(running, (mark) => groupsOf(mark, symbols).join());
}

/** Whether a mark runs in any case, and is in just the groups that are said on its class. */
export function isTypical(mark: Mark, { groups, settings, symbols }: Context): boolean {
  return (
    !mark.options.has('always') &&
    groupsOf(mark, symbols).join() === groups.join() &&
    alwaysRuns(mark, settings, symbols)
  );
}

/** Whether no route and no call is seen to run a mark. */
export function isIdle(mark: Mark, { uses, settings, symbols }: Context): boolean {
  return ![{ settings }, ...uses].some((use) => alwaysRuns(mark, use.settings, symbols));
}

/** The context that stands for the groups which one use has and others lack. Empty if there are none. */
export function contextOf(used: Settings, shared: Settings): string {
  return used.groups
    .filter((group) => !shared.groups.includes(group))
    .sort()
    .join('+');
}

/** A rule that runs only in the groups of its mark. */
export function inGroups(mark: Mark, rule: string, context: Context): string {
  const { editor } = context;
  const groups = mark.options.get('groups');
  if (!groups) context.note('idle', mark.decorator, 'This rule is in no group, and only groups are checked.');
  return callOf(editor.helper('inGroups'), groups ? editor.copy(groups) : '[]', rule);
}
