import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { alwaysRuns, callOf, groupsOf, type Context } from './context';
import { declaredItem } from './declared';
import { noteConversion, noteNesting, noteType } from './differences';
import type { Loading } from './loading';
import { skippingOf, type Skipping } from './presence';
import { presenceRule, rulesOf, type RuleText } from './rules';
import { ANYTHING, isEach, isPlainlyWorded, shapeOf, type Shape } from './shape';

/** What class-validator's decorators on a field come to. */
export interface Checks {
  readonly shape: Shape;
  /** The type is the model that `@Type` names. */
  readonly isNested: boolean;
  readonly isTyped: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
  readonly rules: readonly string[];
}

export function checksOf(field: Effective, loading: Loading, context: Context): Checks {
  const { family, symbols, editor } = context;
  const skipping = skippingOf(field, context);
  const marks = field.marks.filter(
    ({ library, sort }) => library === 'validator' && !/condition|allow/.test(sort),
  );
  // A condition turns the check of the type off too.
  const sure = skipping.conditions.length ? [] : marks.filter((mark) => alwaysRuns(mark, family, symbols));
  const found = shapeOf(sure, context);
  const nesting = sure.find(({ sort }) => sort === 'nested');
  const isNested = !!loading.model && !!nesting && !found.choices && (found.kind ?? 'Object') === 'Object';
  const isList = found.form === 'list' || (isNested && !found.kind && !!declaredItem(field.node, context));
  const nested: Shape = { ...found, form: isList ? 'list' : found.form };
  // A type that is no model would leave the instances unmade.
  const shape = isNested ? nested : loading.model || loading.isEmptied ? ANYTHING : found;
  const isTyped = isNested || shape !== ANYTHING;
  if (isNested) noteNesting(nesting, found, context);
  noteType(shape, marks, isTyped, context);
  noteConversion(field, shape, isNested, loading, context);

  const { skipMissingProperties } = family.settings;
  const presence = sure.filter(
    (mark) =>
      /^(IsDefined|IsNotEmpty)$/.test(mark.name) && !isEach(mark, context) && isPlainlyWorded(mark, context),
  );
  const demands = presence.filter(({ name }) => name === 'IsDefined' || !skipMissingProperties);
  const isRequired = demands.length > 0 || (!skipMissingProperties && found !== ANYTHING);
  // Its message is for an absent value, so a rule has to be what refuses that.
  const worded = isTyped && !skipping.absent ? demands.filter(({ options }) => options.has('message')) : [];
  const isSaid = (mark: Mark): boolean =>
    shape.absorbed.includes(mark) ||
    (isNested && mark.sort === 'nested') ||
    (isTyped &&
      presence.includes(mark) &&
      (mark.name === 'IsDefined' ||
        shape.form === 'list' ||
        isNested ||
        (shape.form === 'single' && (shape.kind ?? 'String') !== 'String')));

  const rules = marks.flatMap((mark) => {
    const own = worded.includes(mark)
      ? [presenceRule(mark, context)]
      : isSaid(mark)
        ? []
        : rulesOf(mark, shape, context);
    const texts = own.map((rule) =>
      guard(
        rule,
        skipMissingProperties && mark.sort !== 'defined' ? { absent: true, null: true } : skipping,
        context,
      ),
    );
    return alwaysRuns(mark, family, symbols) || !texts.length ? texts : [grouped(mark, texts, context)];
  });
  const unique = [...new Set(rules)];
  return {
    shape,
    isNested,
    isTyped,
    optional: !isTyped || skipping.absent || !isRequired || worded.length > 0,
    nullable: isTyped && (skipping.null || (skipMissingProperties && !isRequired)),
    rules: skipping.conditions.reduce(
      (inner, { args }) =>
        inner.length ? [callOf(editor.helper('validateIf'), editor.copy(args[0]!), ...inner)] : [],
      unique,
    ),
  };
}

/** Keeps a rule that sees null and undefined from those of them that the field lets through. */
function guard(
  { text, always }: RuleText,
  skipped: Omit<Skipping, 'conditions'>,
  { editor }: Context,
): string {
  if (!always || !(skipped.absent || skipped.null)) return text;
  if (skipped.absent && skipped.null) return callOf(editor.helper('ifGiven'), text);
  return callOf(editor.core('when'), `(value) => value !== ${skipped.null ? 'null' : 'undefined'}`, text);
}

function grouped(mark: Mark, rules: readonly string[], context: Context): string {
  const { editor, symbols } = context;
  const groups = groupsOf(mark, symbols);
  if (!groups.length)
    context.differs(
      mark.decorator,
      'This rule is in no group, so it never ran. It is kept in inGroups([]), where it does not run either.',
    );
  return callOf(
    editor.helper('inGroups'),
    `[${groups.map((group) => editor.quote(group)).join(', ')}]`,
    ...rules,
  );
}
