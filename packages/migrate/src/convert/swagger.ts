import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { bare } from '../project/typescript';
import type { Checks } from './checks';
import { objectOf, type Context } from './context';
import { recordedScalar } from './declared';

/** What `@ApiProperty` gives to the field. */
export interface Documentation {
  /** Options of `@Property`. */
  readonly options: readonly string[];
  readonly enumName: string | undefined;
  /** The mark, if the model now says all that it did. */
  readonly replaced: Mark | undefined;
}

const OPTIONS = /^(description|example|deprecated)$/;
const KEYWORDS =
  /^(title|format|pattern|default|readOnly|writeOnly|uniqueItems|multipleOf|m(in|ax)(imum|Length|Items))$/;

/** `isMapped`: the input goes through a function, so the model cannot derive a schema for it. */
export function documentationOf(
  field: Effective,
  checks: Checks,
  isMapped: boolean,
  context: Context,
): Documentation {
  const { editor, symbols, family } = context;
  const mark = field.marks.findLast(({ library }) => library === 'swagger');
  const given = [...(mark?.options ?? [])];
  const spell = (keys: RegExp): string[] =>
    given.filter(([key]) => keys.test(key)).map(([key, value]) => `${key}: ${editor.copy(value)}`);
  const scalar = recordedScalar(field.node, context)?.replace('Date', 'String').toLowerCase();
  const needsType = (isMapped || (!!mark && !checks.isTyped)) && !!scalar;
  const keywords = [...(needsType ? [`type: ${editor.quote(scalar)}`] : []), ...spell(KEYWORDS)];
  const options = [...spell(OPTIONS), ...(keywords.length ? [`jsonSchema: ${objectOf(keywords)}`] : [])];
  const name = mark?.options.get('enumName');
  if (!mark) return { options, enumName: undefined, replaced: undefined };

  const isDerived = checks.isTyped && !isMapped;
  const isSaid = ([key]: [string, unknown]): boolean => {
    if (/^enum(Name)?$/.test(key)) return isDerived && !!checks.shape.choices;
    if (key === 'nullable') return checks.nullable || !checks.isTyped;
    return (
      OPTIONS.test(key) ||
      KEYWORDS.test(key) ||
      key === 'required' ||
      (/^(type|isArray)$/.test(key) && (isDerived || needsType))
    );
  };
  const isOptional =
    mark.name === 'ApiPropertyOptional' || symbols.valueOf(mark.options.get('required')) === false;
  const isDemanded = !checks.optional || checks.rules.some((rule) => /^not(Null|Empty)\(/.test(rule));
  const isSame =
    given.every(isSaid) && (isDerived || needsType) && isOptional === (!isDemanded || field.hasDefault);
  if (!isSame)
    context.differs(
      mark.decorator,
      'Where @ApiProperty and the model disagree on the type or on being required, OpenAPI now shows what the model checks.',
    );
  const isAlone = mark.call === bare(mark.decorator.expression);
  return {
    options,
    enumName: name && editor.copy(name),
    replaced: isSame && isAlone && !family.keepsSwagger ? mark : undefined,
  };
}
