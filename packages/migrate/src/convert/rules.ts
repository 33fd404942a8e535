import { TEXT_FUNCTIONS } from '../analyse/catalogue';
import type { Mark } from '../analyse/decorators';

import { callOf, objectOf, type Context } from './context';
import { isEach, isPlainlyWorded, type Shape } from './shape';

/** The source of a rule. */
export interface RuleText {
  readonly text: string;
  /** It also runs on null and undefined. */
  readonly always?: boolean;
}

type Native = [subject: RegExp, rule: string, argument?: string];

/** The decorators that have a built-in rule with the same verdicts, on a value that is known to be of a kind. */
const NATIVE: Partial<Record<string, Native>> = {
  MinLength: [/String/, 'minLength'],
  MaxLength: [/String/, 'maxLength'],
  IsNotEmpty: [/String/, 'minLength', '1'],
  Matches: [/String/, 'pattern'],
  Min: [/Number|Integer/, 'min'],
  Max: [/Number|Integer/, 'max'],
  IsPositive: [/Number|Integer/, 'greaterThan', '0'],
  IsNegative: [/Number|Integer/, 'lessThan', '0'],
  ArrayMinSize: [/list/, 'minLength'],
  ArrayMaxSize: [/list/, 'maxLength'],
  ArrayNotEmpty: [/list/, 'minLength', '1'],
};

export function messageOf({ options }: Mark, { editor }: Context): string | undefined {
  const message = options.get('message');
  return message && editor.copy(message);
}

/** The rules that give a mark's verdicts on a field of this shape. */
export function rulesOf(mark: Mark, shape: Shape, context: Context): RuleText[] {
  const { editor } = context;
  const each = isEach(mark, context);
  if (mark.sort === 'nested' || (isPlainlyWorded(mark, context) && !each && mark.name === 'IsDefined'))
    return [presenceRule(mark, context)];
  if (isPlainlyWorded(mark, context)) {
    const subject = each
      ? shape.form !== 'single' && shape.kind
      : shape.form === 'single'
        ? shape.kind
        : shape.form;
    const rules = nativeRules(mark, subject || '', context);
    if (rules.length)
      return (each ? [callOf(editor.core('each'), ...rules)] : rules).map((text) => ({ text }));
    if (!each && mark.name === 'IsNotEmpty') return [presenceRule(mark, context)];
  }
  return [{ text: callOf(editor.helper('constraint'), editor.copy(mark.call)), always: true }];
}

/** The rule for `@IsDefined`, `@IsNotEmpty` or `@ValidateNested`. */
export function presenceRule(mark: Mark, context: Context): RuleText {
  const { editor } = context;
  const name =
    mark.name === 'IsDefined'
      ? editor.core('notNull')
      : editor.helper(mark.sort === 'nested' ? 'validNested' : 'notEmpty');
  const message = isPlainlyWorded(mark, context) && messageOf(mark, context);
  return { text: callOf(name, message && objectOf([`message: ${message}`])), always: true };
}

function nativeRules(mark: Mark, subject: string, context: Context): string[] {
  const { editor, symbols } = context;
  const { name } = mark;
  const message = messageOf(mark, context);
  const worded = message ? [`message: ${message}`] : [];
  const make = (rule: string, argument: string): string =>
    callOf(editor.core(rule), argument, message && objectOf(worded));
  const args = mark.args.map((argument) => editor.copy(argument));

  const textFunction = TEXT_FUNCTIONS.get(name);
  if (textFunction) {
    const given = args.slice(0, args.findLastIndex((text) => !/^(undefined|\{\s*\})$/.test(text)) + 1);
    // class-validator tries each of a list of versions itself.
    if (
      subject !== 'String' ||
      (name === 'IsUUID' && given.length && !/string|number/.test(typeof symbols.valueOf(mark.args[0])))
    )
      return [];
    const options = [...(given.length ? [`args: [${given.join(', ')}]`] : []), ...worded];
    const validator = editor.imports.nameFor('validator', 'default', 'validator');
    return [
      callOf(
        editor.helper('textRule'),
        validator,
        editor.quote(textFunction),
        options.length > 0 && objectOf(options),
      ),
    ];
  }
  if (subject === 'String' && /^(M..)?Length$/.test(name))
    context.differs(
      mark.decorator,
      'A length now counts a variation selector, as in some emoji, as a character.',
    );
  if (name === 'Length' && subject === 'String')
    return [
      make('minLength', args[0]!),
      ...(args[1] && args[1] !== 'undefined' ? [make('maxLength', args[1])] : []),
    ];
  const [subjects, rule, argument = args[0]] = NATIVE[name] ?? [];
  if (!subjects?.test(subject) || !argument) return [];
  if (
    name === 'Matches' &&
    (args.length > 1 || symbols.checker.getTypeAtLocation(mark.args[0]!).getSymbol()?.name !== 'RegExp')
  )
    return [];
  return [make(rule!, argument)];
}
