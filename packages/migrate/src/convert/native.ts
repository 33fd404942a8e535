import type { Type } from 'typescript';
import type { Mark } from '../analyse/decorators';
import { isDecorated, isModel } from '../analyse/dto';
import type { Effective } from '../analyse/inheritance';
import { findAll, ts } from '../project/typescript';
import { ifGiven, judgesOf, type Checks } from './checks';
import { callOf, type Context } from './context';
import { admitsNull, declaredItem, declaredType, isListOfLists } from './declared';
import { isTypical } from './groups';
import { isValue, lazyOf, type Loading } from './loading';
import { skippingOf } from './presence';
import { givenIn, messageOf, ruleOf, sameRule, wordedOptions, type Translator } from './rules';
import { ANYTHING, isEach, itemTypeOf, kindOfType, partsOf, shapeOf, type Shape } from './shape';

// `--native`: the declaration that one would write by hand, which takes the TypeScript type at its word.

/** Undefined for a field with no rule, which has to stay closed, and for one whose type says nothing. */
export function nativeChecksOf(field: Effective, loading: Loading, context: Context): Checks | undefined {
  const { editor, settings, note } = context;
  const { node } = field;
  if (!field.marks.some((mark) => mark.library === 'validator' && isTypical(mark, context))) return undefined;
  const skipping = skippingOf(field, context);
  const sure = judgesOf(field).filter((mark) => isTypical(mark, context));
  const found = shapeOf(sure, context);
  const shape = joined(found, declaredShape(field, loading, context), sure);
  if (shape === ANYTHING || (loading.model && !shape.model)) return undefined;

  const isConditional = skipping.conditions.length > 0;
  const nests = sure.some(({ sort }) => sort === 'nested');
  if (shape.model && !(nests && loading.model))
    note('now', node, 'The class that this field holds is checked, which it was not.');
  else if (isConditional) note('now', node, 'The type is checked even where the condition does not hold.');
  else if (
    shape.form !== found.form ||
    (!shape.model && itemTypeOf(shape, context) !== itemTypeOf(found, context))
  )
    note('now', node, 'A value has to be of the TypeScript type, which the rules did not demand.');

  const isDemanded = found !== ANYTHING || sure.some(refusesAbsence);
  const isMarked = ts.isPropertyDeclaration(node) && (!!node.questionToken || !!node.initializer);
  const optional = skipping.absent || isConditional || (!isDemanded && isMarked);
  const tookNull = skipping.null || isConditional || (!isDemanded && !nests);
  const nullable = tookNull && (admitsNull(node) || isDescribedAsNullable(field));
  if (tookNull && !nullable && !settings.skipMissingProperties)
    note('now', node, 'Null is refused, because the TypeScript type has none.');
  if (!optional && !isDemanded && !settings.skipMissingProperties)
    note('now', node, 'This field is required, because it has no ? and no default.');

  const isNeverEmpty =
    shape.form !== 'single' ||
    shape.kind !== 'String' ||
    !!shape.spelling ||
    sure.some((mark) => refusesEmpty(mark, context));
  const isNeedless = (mark: Mark): boolean =>
    !isEach(mark, context) &&
    !mark.options.has('message') &&
    !settings.skipMissingProperties &&
    (mark.name === 'IsDefined' || (mark.name === 'IsNotEmpty' && isNeverEmpty));
  // class-validator takes a list in the place of a model, unless that is a required one.
  const isOnlyRequired =
    shape.form === 'single' &&
    !optional &&
    !nullable &&
    sure.every(({ name }) => /^(IsObject|ValidateNested)$/.test(name));
  const kept = shape.model && !isOnlyRequired ? found.absorbed.filter(({ name }) => name === 'IsObject') : [];
  const isSaid = (mark: Mark): boolean =>
    (found.absorbed.includes(mark) && !kept.includes(mark)) ||
    (mark.sort === 'nested' && !!shape.model) ||
    (shape.kind === 'Date' && isDateText(mark)) ||
    isNeedless(mark);
  const translate: Translator = (mark, subject) =>
    builtInRule(mark, subject, optional && !isConditional, context) ?? sameRule(mark, subject, context);
  const own = judgesOf(field)
    .filter((mark) => !(sure.includes(mark) && isSaid(mark)))
    .map((mark) => ruleOf(mark, { ...shape, absorbed: kept }, context, translate))
    .filter(({ text }, at, all) => at === all.findIndex((other) => other.text === text));
  let rules = skipping.absent || skipping.null ? ifGiven(own, context) : own.map(({ text }) => text);
  if (
    isConditional &&
    isDemanded &&
    !skipping.absent &&
    !own.some(({ text }) => /^(present|notNull)\(/.test(text))
  )
    rules.unshift(`${editor.core('notNull')}()`);
  for (const condition of rules.length ? skipping.conditions : [])
    rules = [callOf(editor.helper('validateIf'), condition, ...rules)];
  return { type: typeOf(field, shape, found, loading, context), shape, optional, nullable, rules };
}

/** By the decorator of GraphQL, Swagger or an ORM. */
function isDescribedAsNullable({ marks }: Effective): boolean {
  return marks.some(
    ({ library, call }) => library === 'other' && /\bnullable:\s*true\b/.test(call.getText()),
  );
}

/** Nothing is known of a constraint of the team's own, which has no name here. It is still asked about an absent value. */
function refusesAbsence({ name, sort }: Mark): boolean {
  return sort === 'defined' || !/^(|Validate(By|Nested)?|IsEmpty|(Not)?Equals|IsNotIn)$/.test(name);
}

function refusesEmpty({ name, args }: Mark, { symbols }: Context): boolean {
  return (
    /^Is(Email|UUID|Url|IP|MongoId)$/.test(name) ||
    (/^(Min)?Length$/.test(name) && Number(String(symbols.valueOf(args[0]))) > 0)
  );
}

function isDateText({ name }: Mark): boolean {
  return /^Is(DateString|ISO8601)$/.test(name);
}

/** The rules win where they contradict the TypeScript type, since they are what clients have met. */
function joined(found: Shape, declared: Shape, marks: readonly Mark[]): Shape {
  const isOpen = found === ANYTHING || found.form === 'either';
  const form = isOpen && declared !== ANYTHING ? declared.form : found.form;
  const isFiner =
    (!found.kind && !found.choices) ||
    (!found.choices && found.kind === declared.kind) ||
    (declared.kind === 'Date' &&
      marks.some(isDateText) &&
      marks.every((mark) => isDateText(mark) || /^Is(String|NotEmpty|Defined)$/.test(mark.name)));
  return isFiner && declared !== ANYTHING && form === declared.form
    ? declared
    : found === ANYTHING
      ? found
      : { ...found, form };
}

function declaredShape({ node }: Effective, { model }: Loading, context: Context): Shape {
  const { classes, symbols, editor } = context;
  const item = declaredItem(node, context);
  const shape: Shape = { form: item ? 'list' : 'single', absorbed: [] };
  if (model) return isListOfLists(node, context) ? ANYTHING : { ...shape, kind: 'Object', model };
  const type = item ?? declaredType(node, context);
  const parts = partsOf(type);
  const name = (node.type ? findAll(node.type, ts.isTypeReferenceNode) : []).find(
    (each) => symbols.checker.getTypeFromTypeNode(each) === type && isValue(each.typeName, context),
  )?.typeName;
  const dto = name && classes.at(name);
  if (dto && (isDecorated(dto) || isModel(dto)))
    return { ...shape, kind: 'Object', model: lazyOf(name, dto, context) };

  const kinds = [...new Set(parts.map(kindOfType))];
  if (kinds.includes(undefined))
    return parts.every((part) => isRecord(part, context))
      ? { ...shape, kind: 'Object' }
      : item
        ? shape
        : ANYTHING;
  if (kinds.length > 1) return { ...shape, spelling: callOf(editor.core('unionOf'), ...kinds) };
  const isEnum = name && symbols.originOf(name).declaration?.kind === ts.SyntaxKind.EnumDeclaration;
  const literals = parts.flatMap((part) =>
    part.isLiteral() && !(part.flags & ts.TypeFlags.EnumLike)
      ? [typeof part.value === 'string' ? editor.quote(part.value) : String(part.value)]
      : [],
  );
  const members = isEnum ? editor.copy(name) : literals.length === parts.length && `[${literals.join(', ')}]`;
  return { ...shape, kind: kinds[0], spelling: members ? callOf(editor.core('enumOf'), members) : undefined };
}

/** An interface or a record, and no class, list or function. */
function isRecord(type: Type, { symbols: { checker } }: Context): boolean {
  const isBuiltIn = type
    .getSymbol()
    ?.declarations?.some((each) => ts.isInterfaceDeclaration(each) && each.getSourceFile().isDeclarationFile);
  return (
    !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) &&
    !isBuiltIn &&
    !checker.isArrayLikeType(type) &&
    !type.getCallSignatures().length
  );
}

function typeOf(
  { node }: Effective,
  shape: Shape,
  found: Shape,
  { scalar, transforms }: Loading,
  context: Context,
): string {
  const { editor, uses, settings, note } = context;
  const worded = (type: string, isOfList: boolean): string => {
    const marks = found.absorbed.filter(({ name }) => (name === 'IsArray') === isOfList);
    const message = !shape.model && marks.map((mark) => messageOf(mark, context)).find(Boolean);
    return message ? callOf(editor.helper('withMessage'), type, message) : type;
  };
  const isText = uses.some((use) => use.isText) && !found.kind && !settings.enableImplicitConversion;
  const isCoerced =
    !transforms.length && /Number|Integer|Boolean/.test(shape.kind ?? '') && (!!scalar || isText);
  if (isCoerced || (scalar && !transforms.length))
    note('now', node, 'Only text that spells a value of the type is converted, and "false" is false.');
  else if (shape.kind === 'Date' && !transforms.length)
    note('now', node, 'ISO 8601 text with an offset is read as a Date.');
  const plain = itemTypeOf(shape, context);
  const item = worded(isCoerced ? callOf(editor.core('coerced'), plain) : plain, false);
  if (shape.form === 'either') return callOf(editor.core('unionOf'), item, `[${item}]`);
  return shape.form === 'list' ? worded(`[${item}]`, true) : item;
}

/** The built-in rule that does the job of a decorator, though not for just the same values. */
function builtInRule(
  mark: Mark,
  subject: string,
  isOptional: boolean,
  context: Context,
): ReturnType<Translator> {
  const { editor, symbols } = context;
  const args = givenIn(mark.args.map((each) => editor.copy(each)));
  const call = (rule: string, argument?: string, ...options: (string | false)[]): string =>
    callOf(editor.core(rule), argument, wordedOptions(mark, context, ...options));
  const differing = (text: string, difference: string): ReturnType<Translator> => (
    context.note('now', mark.decorator, difference),
    { text }
  );
  const version = symbols.valueOf(mark.args[0]);
  const versioned = /^[1-8]$/.test(String(version)) && `version: ${String(version)}`;
  switch (`${mark.name} ${subject}`) {
    case 'IsNotEmpty String':
      if (isOptional || isEach(mark, context)) return { text: call('minLength', '1') };
      return { ...differing(call('present'), 'present() refuses blank text too.')!, always: true };
    case 'ArrayNotEmpty list':
      return { text: call('minLength', '1') };
    case 'Length String':
      return {
        text: [call('minLength', args[0]), ...(args[1] ? [call('maxLength', args[1])] : [])].join(', '),
      };
    case 'IsEmail String':
      return args.length
        ? undefined
        : differing(
            call('email'),
            'email() refuses quoted and non-ASCII addresses, and takes a domain that ends in one letter.',
          );
    case 'IsUUID String':
      if (versioned) return { text: call('uuid', undefined, versioned) };
      return args.length && version !== 'all'
        ? undefined
        : differing(call('uuid'), 'uuid() takes any digit for the version and the variant.');
    case 'IsUrl String':
      return args.length
        ? undefined
        : differing(call('url'), 'url() needs http or https, and refuses private hosts.');
    case 'IsIP String':
      return args.length && !versioned
        ? undefined
        : differing(call('ip', undefined, versioned), 'ip() refuses a zone, such as %eth0.');
    case 'ArrayUnique list':
      return args.length
        ? undefined
        : differing(call('unique'), 'unique() compares objects by their contents.');
    case 'IsDivisibleBy Integer':
    case 'IsDivisibleBy Number':
      return { text: call('multipleOf', args[0]) };
    default:
      return undefined;
  }
}
