import type { Expression, Type } from 'typescript';
import { kindRequiredBy, LIST_CHECKS, TYPE_CHECKS, type Kind } from '../analyse/catalogue';
import { optionOf, type Mark } from '../analyse/decorators';
import { bare, ts } from '../project/typescript';
import { callOf, type Context } from './context';
import type { Target } from './loading';

/** What the rules of a field let through, as far as a type can say it. */
export interface Shape {
  /** `either` is one item or a list of them, as `each` without `@IsArray()` allows. */
  readonly form: 'single' | 'list' | 'either';
  readonly kind?: Kind | undefined;
  /** The mark of `@IsEnum` or `@IsIn` that gives the type. */
  readonly choices?: Mark | undefined;
  /** The source of the type of a choice. */
  readonly spelling?: string | undefined;
  /** The class of a nested model. */
  readonly model?: Target | undefined;
  /** The marks that say nothing more than the type. */
  readonly absorbed: readonly Mark[];
}

export const ANYTHING: Shape = { form: 'single', absorbed: [] };

export function isEach(mark: Mark, { symbols }: Context): boolean {
  return !!optionOf(mark, 'each', symbols);
}

/** Whether an issue of ours can say what the mark's would: it has no message, or one that is plain text. */
export function isPlainlyWorded({ options }: Mark, { symbols }: Context): boolean {
  const given = options.get('message');
  const source = given && symbols.follow(given);
  const message =
    source && ts.isTemplateExpression(source) ? source.getText() : (symbols.valueOf(given) ?? '');
  const isPlain = typeof message === 'string' && !/\$[a-z]/.test(message);
  return isPlain && !options.has('context') && !options.has('validateIf');
}

/** `marks` are those that run on every value. */
export function shapeOf(marks: readonly Mark[], context: Context): Shape {
  const givesType = ({ name }: Mark): boolean =>
    TYPE_CHECKS.has(name) || /^(IsEnum|IsIn|IsArray)$/.test(name);
  const allowsMore = ({ name, args }: Mark): boolean =>
    name === 'IsNumber' &&
    !/^\{\s*(maxDecimalPlaces: \d+,?)?\s*\}$|^undefined$/.test(args[0]?.getText() ?? '{}');
  if (marks.some((mark) => allowsMore(mark) || (givesType(mark) && !isPlainlyWorded(mark, context))))
    return ANYTHING;

  const sure = marks.filter((mark) => isPlainlyWorded(mark, context) && mark.sort === 'check');
  const whole = sure.filter((mark) => !isEach(mark, context));
  const isList = whole.some(({ name }) => LIST_CHECKS.test(name));
  const isTyping = ({ name }: Mark): boolean => !!kindRequiredBy(name) || /^(IsEnum|IsIn)$/.test(name);
  const form = isList ? 'list' : !whole.some(isTyping) && sure.some(isTyping) ? 'either' : 'single';
  const own = form === 'single' ? whole : sure.filter((mark) => !whole.includes(mark));

  const choices = own.find(
    (mark) => /^(IsEnum|IsIn)$/.test(mark.name) && membersOf(mark, context)?.every(isChoice),
  );
  const kinds = own.flatMap(({ name }) => kindRequiredBy(name) ?? []);
  const kind = choices
    ? kindOfChoices(membersOf(choices, context)!)
    : kinds.includes('Integer')
      ? 'Integer'
      : kinds[0];
  if (!kind && !choices && !isList) return ANYTHING;
  const isAbsorbed = (mark: Mark): boolean => {
    const checked = mark.args[0]?.getText().includes(':') ? undefined : TYPE_CHECKS.get(mark.name);
    return (
      mark === choices || (!!checked && (checked === kind || (checked === 'Number' && kind === 'Integer')))
    );
  };
  return {
    form,
    kind,
    choices,
    spelling: choices && spellingOf(choices, context),
    absorbed: [...whole.filter(({ name }) => name === 'IsArray'), ...own.filter(isAbsorbed)],
  };
}

/** `enumOf` keeps each text once, and nothing else of an enum. A package's enum may have more. */
function spellingOf(mark: Mark, context: Context): string {
  const { editor, isNative, project } = context;
  const texts = membersOf(mark, context)!.map((member) => member.isStringLiteral() && member.value);
  const isPlain = texts.length > 0 && !texts.includes(false) && new Set(texts).size === texts.length;
  // Swagger's plugin lists the choices of `@IsIn`, and not those of `@IsEnum`.
  const isDocumented = mark.name === 'IsIn' && project.hasSwaggerPlugin;
  const isEnough =
    (isNative && !isDocumented) || (mark.name === 'IsEnum' && (isPlain || isListed(mark, context)));
  return callOf(isEnough ? editor.core('enumOf') : editor.helper('among'), editor.copy(mark.args[0]!));
}

/** Whether the choices are given as a list, and not as an enum. */
export function isListed({ args: [given] }: Mark, { symbols: { checker } }: Context): boolean {
  const type = checker.getTypeAtLocation(bare(given!));
  // Nothing can be told of `any`, nor of an intersection that has come to `never`.
  return checker.isArrayLikeType(type) && !!type.getNumberIndexType();
}

/** The source of the type of one item. */
export function itemTypeOf({ kind, spelling, model }: Shape, { editor }: Context): string {
  return model?.lazy ?? spelling ?? (!kind || kind === 'Integer' ? editor.core(kind ?? 'Unknown') : kind);
}

/** The types of the choices. None for a package's enum, and undefined where they are not known to be choices. */
export function membersOf(mark: Mark, context: Context): Type[] | undefined {
  const {
    name,
    args: [given],
  } = mark;
  const { symbols } = context;
  if (!given) return undefined;
  const source = bare(given);
  if (symbols.originOf(source).module) return name === 'IsEnum' ? [] : undefined;
  const { checker } = symbols;
  const type = checker.getTypeAtLocation(source);
  const isList = isListed(mark, context);
  const types = isList
    ? itemsOf(source, type)
    : type.getProperties().map((member) => checker.getTypeOfSymbol(member));
  return types.length && (isList || name === 'IsEnum') ? types.flatMap(partsOf) : undefined;

  function itemsOf(node: Expression, list: Type): Type[] {
    const isSpeltOut = ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement);
    return isSpeltOut
      ? node.elements.map((item) => checker.getTypeAtLocation(item))
      : [list.getNumberIndexType()!];
  }
}

export function partsOf(type: Type): Type[] {
  return type.isUnion() ? type.types : [type];
}

function isChoice({ flags }: Type): boolean {
  return !!(flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike));
}

function kindOfChoices(members: readonly Type[]): Kind | undefined {
  const kinds = new Set(members.map(kindOfType));
  return kinds.size === 1 ? [...kinds][0] : undefined;
}

/** The kind of a type of the compiler's that is no union. */
export function kindOfType(type: Type): Kind | undefined {
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  if (type.flags & StringLike) return 'String';
  if (type.flags & NumberLike) return 'Number';
  if (type.flags & BooleanLike) return 'Boolean';
  return type.getSymbol()?.name === 'Date' ? 'Date' : undefined;
}
