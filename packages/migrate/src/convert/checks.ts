import { LIST_CHECKS, TYPE_CHECKS } from '../analyse/catalogue';
import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { callOf, type Context } from './context';
import { declaredItem, isListOfLists } from './declared';
import { alwaysRuns, isIdle, isTypical } from './groups';
import type { Loading } from './loading';
import { skippingOf, type Skipping } from './presence';
import { noteChoices, noteIdle, noteLists } from './remarks';
import { messageOf, ruleOf, type RuleText } from './rules';
import { ANYTHING, isEach, itemTypeOf, shapeOf, type Shape } from './shape';

// The declaration that `@Bridged()` turns back into a field's own decorators, in their order, and that gives their
// verdicts as a model. `bridge/mirror/checks.ts` is the way back.

/** What class-validator's decorators on a field come to. */
export interface Checks {
  /** The source of its type. With none, the rules alone judge a value. */
  readonly type?: string | undefined;
  /** What that type lets through, if it refuses anything. */
  readonly shape?: Shape;
  readonly optional: boolean;
  readonly nullable: boolean;
  /** `whitelist` drops the field. */
  readonly isRuleless?: boolean;
  readonly rules: readonly string[];
  /** The messages of the type come after those of the rules. */
  readonly isTypeLast?: boolean;
}

/** The marks that judge a value, from the top down. */
export function judgesOf({ marks }: Effective): Mark[] {
  return marks.filter(({ library, sort }) => library === 'validator' && !/condition|allow/.test(sort));
}

export function checksOf(field: Effective, loading: Loading, context: Context): Checks {
  const skipping = skippingOf(field, context);
  const sure = judgesOf(field).filter((mark) => isTypical(mark, context));
  const found = shapeOf(sure, context);
  noteIdle(field, loading, context);
  noteLists(field, loading, context);
  const shape = skipping.conditions.length ? undefined : typeShapeOf(field, found, sure, loading, context);
  return (
    (shape && typed(field, shape, found, skipping, loading, context)) ??
    untyped(field, found, skipping, loading, context)
  );
}

/** The shape that a type can have without refusing more than the marks do, or leaving an instance unmade. */
function typeShapeOf(
  field: Effective,
  found: Shape,
  sure: readonly Mark[],
  { model, scalar, transforms }: Loading,
  context: Context,
): Shape | undefined {
  if (!model) {
    // The type `Date` reads text, which `@IsDate()` alone refuses.
    const isUnread = found.kind === 'Date' && !scalar && !transforms.length;
    return found === ANYTHING || isUnread || sure.some(({ sort }) => sort === 'nested') ? undefined : found;
  }
  const nesting = sure.find(({ sort }) => sort === 'nested');
  if (
    !nesting ||
    isListOfLists(field.node, context) ||
    found.choices ||
    (found.kind ?? 'Object') !== 'Object'
  )
    return undefined;
  if (found === ANYTHING && sure.some(({ name }) => LIST_CHECKS.test(name))) return undefined;
  const isOne = found.form === 'single' && !!found.kind;
  if (!isOne && found.form !== 'list')
    context.note(
      'later',
      nesting.decorator,
      'A list in the place of an object, or an object in the place of a list, is refused.',
    );
  const isList = found.form === 'list' || (!isOne && !!declaredItem(field.node, context));
  return { ...found, model, form: isList ? 'list' : 'single' };
}

function typed(
  field: Effective,
  shape: Shape,
  found: Shape,
  skipping: Skipping,
  loading: Loading,
  context: Context,
): Checks | undefined {
  const { editor } = context;
  const { form, model, absorbed, choices, kind } = shape;
  const marks = judgesOf(field);
  const rules = new Map(marks.map((mark) => [mark, ruleOf(mark, shape, context)]));
  const isDemand = (mark: Mark): boolean =>
    /^(IsDefined|IsNotEmpty)$/.test(mark.name) && isTypical(mark, context);
  const optional = skipping.absent || (found === ANYTHING && !marks.some(isDemand));

  const isText = !choices && [...rules.values()].some((rule) => rule.isText);
  const ofList = absorbed.find(({ name }) => name === 'IsArray');
  const ofItem = choices ?? absorbed.find(({ name }) => kind && TYPE_CHECKS.get(name) === kind);
  const ordered = marks.filter(({ sort }) => sort === 'check');
  // A required model is checked to be an object, if nothing else refuses its absence.
  const isObject =
    form === 'single' &&
    !optional &&
    !skipping.null &&
    marks.length === 2 &&
    !ofItem?.options.has('message') &&
    ofItem &&
    !isEach(ofItem, context);
  const [said, isTypeLast] = placeAmong(
    ordered,
    form === 'list' ? ofList : undefined,
    (model ? isObject : !isText) ? ofItem : undefined,
  );
  for (const mark of marks) {
    const isUsualNesting =
      model &&
      mark.sort === 'nested' &&
      isEach(mark, context) === (form === 'list') &&
      !mark.options.has('message');
    if (said.includes(mark) || (isUsualNesting && isTypical(mark, context))) rules.delete(mark);
  }
  // Such a condition can be left to the options only where they alone decide about null and undefined.
  if (
    skipping.absent !== skipping.null &&
    (found === ANYTHING || [...rules.values()].some(({ always }) => always))
  )
    return undefined;

  const dressed = (type: string, mark: Mark | undefined, isImplied: boolean): string => {
    const message = mark && said.includes(mark) && messageOf(mark, context);
    return message
      ? callOf(editor.helper('withMessage'), type, message)
      : isImplied && !mark
        ? callOf(editor.helper('implied'), type)
        : type;
  };
  const item = dressed(itemTypeOf(shape, context), ofItem, !!kind && !model && !isText);
  const whole =
    form === 'list'
      ? dressed(`[${item}]`, ofList, true)
      : form === 'either'
        ? callOf(editor.core('unionOf'), item, `[${item}]`)
        : item;
  const isConverted = loading.scalar && !loading.transforms.length;
  noteChoices(shape, context);
  return {
    type: isConverted ? callOf(editor.helper('converted'), whole, loading.scalar) : whole,
    shape,
    optional,
    nullable: skipping.null,
    rules: skipping.absent
      ? ifGiven([...rules.values()], context)
      : [...rules.values()].map(({ text }) => text),
    isTypeLast,
  };
}

/** The checks of a type that stand together before or after all others, and so need no rule. The flag is for after. */
function placeAmong(
  ordered: readonly Mark[],
  ofList: Mark | undefined,
  ofItem: Mark | undefined,
): [Mark[], boolean] {
  for (const candidates of [[ofList, ofItem], [ofList], [ofItem]]) {
    const marks = candidates.filter((mark) => !!mark);
    for (const start of marks.length ? [0, ordered.length - marks.length] : [])
      if (marks.every((mark, at) => ordered[start + at] === mark)) return [marks, start > 0];
  }
  return [[], false];
}

/** Keeps the rules that see null and undefined from them. */
export function ifGiven(rules: readonly RuleText[], { editor }: Context): string[] {
  const texts = rules.map(({ text }) => text);
  const [first, last] = [
    rules.findIndex(({ always }) => always),
    rules.findLastIndex(({ always }) => always),
  ];
  if (first >= 0)
    texts.splice(first, last + 1 - first, callOf(editor.helper('ifGiven'), ...texts.slice(first, last + 1)));
  return texts;
}

/** The type is checked by rules, under the field's conditions. */
function untyped(
  field: Effective,
  found: Shape,
  skipping: Skipping,
  { model }: Loading,
  context: Context,
): Checks {
  const { editor, settings, symbols } = context;
  const marks = judgesOf(field);
  const { form, kind, choices, absorbed } = found;
  const hasListCheck = absorbed.some(({ name }) => name === 'IsArray');
  // A built-in rule throws at a value that it cannot judge, unless the field is known to take any.
  const shape: Shape = model
    ? { ...ANYTHING, absorbed: absorbed.filter((mark) => mark !== choices) }
    : form === 'list' && !hasListCheck
      ? ANYTHING
      : found;
  const own = marks.map((mark) => ruleOf(mark, shape, context));
  // A built-in rule is not asked about null, nor about a value of another kind.
  const lacksCheck =
    shape.kind &&
    !choices &&
    !absorbed.some(({ name }) => TYPE_CHECKS.has(name)) &&
    own.some(({ always }) => !always);
  const guard = lacksCheck
    ? [
        callOf(
          editor.helper('ofType'),
          callOf(editor.helper('implied'), kind),
          form !== 'single' && '{ each: true }',
        ),
      ]
    : [];
  let rules = [...guard, ...own.map(({ text }) => text)];
  noteChoices(shape, context);

  const isOptional = skipping.absent && skipping.null;
  const skipped =
    skipping.absent === skipping.null
      ? []
      : [`(_, value) => value !== ${skipping.null ? 'null' : 'undefined'}`];
  const conditions = [...skipping.conditions, ...skipped];
  const isBare = !rules.length && !conditions.length;
  if (isOptional && !isBare) rules = [callOf(editor.helper('ifGiven'), ...rules)];
  for (const condition of conditions) rules = [callOf(editor.helper('validateIf'), condition, ...rules)];

  const checks = field.marks.filter(({ library }) => library === 'validator');
  const isChecked = checks.some((mark) => alwaysRuns(mark, settings, symbols));
  if (settings.whitelist && !isChecked && checks.some((mark) => !isIdle(mark, context)))
    refuse(field.node, `whitelist keeps ${field.name} in some groups and not in others`);
  if (model && isChecked && settings.whitelist && !settings.excludeExtraneousValues)
    context.note(
      'later',
      field.node,
      'Unknown keys inside this field are dropped, where they were kept or refused.',
    );
  const isRuleless = !isChecked && !isOptional;
  const isDemanded = rules.some((rule) => /^not(Null|Empty)\(/.test(rule));
  return {
    type: model
      ? callOf(editor.helper('unchecked'), model.lazy)
      : isBare && !isRuleless
        ? editor.core('Unknown')
        : undefined,
    optional: !isDemanded,
    nullable: isOptional && isBare,
    isRuleless,
    rules,
  };
}
