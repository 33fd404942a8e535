import { TEXT_FUNCTIONS, TYPE_CHECKS } from '../analyse/catalogue';
import type { Mark } from '../analyse/decorators';
import { refuse } from '../failure';
import { callOf, objectOf, type Context } from './context';
import { alwaysRuns, inGroups, isTypical } from './groups';
import { isEach, isPlainlyWorded, itemTypeOf, type Shape } from './shape';

/** The source of a rule. */
export interface RuleText {
  readonly text: string;
  /** It also runs on null and undefined. */
  readonly always?: boolean;
  /** It takes only text, so it stands for the check of that type. */
  readonly isText?: boolean;
}

/** Gives the rule for a mark on values of one kind, or on a `list`. */
export type Translator = (mark: Mark, subject: string, context: Context) => RuleText | undefined;

type Twin = [subject: RegExp, rule: string, argument?: string];

/** The decorators that have a built-in rule with the same verdicts, on a value that is known to be of a kind. */
const TWINS: Partial<Record<string, Twin>> = {
  MinLength: [/String/, 'minLength'],
  MaxLength: [/String/, 'maxLength'],
  Matches: [/String/, 'pattern'],
  Min: [/Number|Integer/, 'min'],
  Max: [/Number|Integer/, 'max'],
  IsPositive: [/Number|Integer/, 'greaterThan', '0'],
  IsNegative: [/Number|Integer/, 'lessThan', '0'],
  ArrayMinSize: [/list/, 'minLength'],
  ArrayMaxSize: [/list/, 'maxLength'],
};

export function messageOf({ options }: Mark, { editor }: Context): string | undefined {
  const message = options.get('message');
  return message && editor.copy(message);
}

/** The options of a rule: some of its own, and the message of its mark. */
export function wordedOptions(
  mark: Mark,
  context: Context,
  ...others: (string | false | undefined)[]
): string | false {
  const message = messageOf(mark, context);
  return objectOf([...others, message && `message: ${message}`]);
}

/** The rule that gives a mark's verdicts on a field of this shape. */
export function ruleOf(
  mark: Mark,
  shape: Shape,
  context: Context,
  translate: Translator = sameRule,
): RuleText {
  const { editor, settings, symbols } = context;
  const isGrouped = !alwaysRuns(mark, settings, symbols);
  const isPlain = isPlainlyWorded(mark, context) && (isGrouped || isTypical(mark, context));
  if (mark.sort === 'nested' && !isPlain)
    refuse(mark.decorator, '@ValidateNested has options that a model has nothing for');
  const own = (isPlain && plainRule(mark, shape, translate, context)) || {
    text: callOf(editor.helper('constraint'), editor.copy(mark.call)),
    always: true,
  };
  return isGrouped ? { text: inGroups(mark, own.text, context), always: !!own.always } : own;
}

function plainRule(mark: Mark, shape: Shape, translate: Translator, context: Context): RuleText | undefined {
  const { editor } = context;
  const { form, kind, model } = shape;
  const each = isEach(mark, context);
  const options = wordedOptions(mark, context, each && 'each: true');
  if (mark.sort === 'nested') return { text: callOf(editor.helper('validNested'), options), always: !model };
  if (shape.absorbed.includes(mark)) {
    const type = mark === shape.choices ? itemTypeOf(shape, context) : TYPE_CHECKS.get(mark.name);
    const text = callOf(
      editor.helper('ofType'),
      type === 'Integer' ? editor.core(type) : (type ?? 'Array'),
      options,
    );
    // A type of several kinds does not tell the rule to skip null.
    return { text, always: form === 'either' || (form === 'single' && (model ? !model.dto : !kind)) };
  }
  if (!each) return translate(mark, form === 'single' ? (kind ?? '') : form, context);
  const rule =
    form !== 'single' && /^(String|Number|Integer)$/.test(kind ?? '') && translate(mark, kind!, context);
  return rule ? { ...rule, text: callOf(editor.core('each'), rule.text), always: false } : undefined;
}

export const sameRule: Translator = (mark, subject, context) => {
  const { editor, symbols } = context;
  const { name } = mark;
  const args = mark.args.map((argument) => editor.copy(argument));
  const options = wordedOptions(mark, context);
  if (name === 'IsDefined') return { text: callOf(editor.core('notNull'), options), always: true };
  if (name === 'IsNotEmpty') return { text: callOf(editor.helper('notEmpty'), options), always: true };
  if (name === 'ArrayNotEmpty' && subject === 'list')
    return { text: callOf(editor.helper('hasItems'), options) };
  if (name === 'Length' && subject === 'String')
    return {
      text: callOf(editor.helper('textLength'), args[0], args[1] ?? (options && 'undefined'), options),
    };
  if (TEXT_FUNCTIONS.has(name)) return subject === 'String' ? textRule(mark, args, context) : undefined;
  const [subjects, rule, argument = args[0]] = TWINS[name] ?? [];
  const isPattern = (): boolean =>
    args.length === 1 && symbols.checker.getTypeAtLocation(mark.args[0]!).getSymbol()?.name === 'RegExp';
  if (!subjects?.test(subject) || !argument || (name === 'Matches' && !isPattern())) return undefined;
  return { text: callOf(editor.core(rule!), argument, options) };
};

/** The arguments of a decorator, without those at the end that say nothing. */
export function givenIn(args: readonly string[]): string[] {
  return args.slice(0, args.findLastIndex((text) => !/^(undefined|\{\s*\})$/.test(text)) + 1);
}

function textRule(mark: Mark, args: readonly string[], context: Context): RuleText | undefined {
  const { editor, symbols } = context;
  const given = givenIn(args);
  // class-validator tries each of a list of versions itself.
  if (mark.name === 'IsUUID' && given.length && !/string|number/.test(typeof symbols.valueOf(mark.args[0])))
    return undefined;
  const options = wordedOptions(
    mark,
    context,
    given.length > 0 && `args: [${given.join(', ')}]`,
    mark.name === 'IsISO8601' && `decorator: ${editor.quote(mark.name)}`,
  );
  const validator = editor.imports.nameFor('validator', 'default', 'validator');
  return {
    text: callOf(editor.helper('textRule'), validator, editor.quote(TEXT_FUNCTIONS.get(mark.name)!), options),
    isText: true,
  };
}
