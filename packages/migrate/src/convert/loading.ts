import type { Expression, Node } from 'typescript';
import type { Dto } from '../analyse/dto';
import { optionOf, type Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { resultOf, ts } from '../project/typescript';
import { alwaysRuns, groupsOf, type Context } from './context';
import { recordedScalar } from './declared';
import { readsInput } from './transforms';

/** What class-transformer's decorators on a field, and the options of the pipe, come to. */
export interface Loading {
  /** The class that `@Type` names, and where. */
  readonly model?:
    | { readonly dto?: Dto | undefined; readonly node: Node; readonly discriminator?: Node | undefined }
    | undefined;
  /** `Number`, `String`, `Boolean` or `Date`, if the value is converted by that. */
  readonly scalar?: string | undefined;
  readonly transforms: readonly Expression[];
  /** `whitelist` removes every key inside it. */
  readonly isEmptied: boolean;
  readonly isExposed: boolean;
  readonly wireName?: Expression | undefined;
  readonly isRead: boolean;
  readonly isWritten: boolean;
}

export function loadingOf(field: Effective, context: Context): Loading {
  const { family, symbols, calls } = context;
  const { settings } = family;
  const named = (name: string): Mark[] =>
    field.marks.filter((mark) => mark.library === 'transformer' && mark.name === name);
  const isOnly = (mark: Mark | undefined, option: string): boolean =>
    !!mark && !!optionOf(mark, option, symbols);
  for (const mark of field.marks.filter(({ library }) => library === 'transformer')) {
    const option = [...mark.options.keys()].find(
      (key) =>
        !/^(name|toClassOnly|discriminator|keepDiscriminatorProperty)$/.test(key) &&
        !(mark.name === 'Exclude' && key === 'toPlainOnly'),
    );
    if (option) refuse(mark.decorator, `@${mark.name} with ${option} has no counterpart that does the same`);
  }
  const [exposure, exclusion] = [named('Expose').at(-1), named('Exclude').at(-1)];
  const checks = field.marks.filter(({ library }) => library === 'validator');
  const isChecked = checks.some((mark) => alwaysRuns(mark, family, symbols));
  if (settings.whitelist && !isChecked && checks.some((mark) => groupsOf(mark, symbols).length))
    refuse(field.node, `whitelist keeps ${field.name} in some groups and not in others`);
  const isAdmitted =
    (!settings.whitelist || isChecked) &&
    (!settings.excludeExtraneousValues || !!exposure) &&
    (!exclusion || isOnly(exclusion, 'toPlainOnly'));
  const isDerived = isAdmitted && named('Transform').some((mark) => isFromOtherKeys(mark, field, context));

  for (const mark of named('Transform')) {
    if (calls.writes && !isOnly(mark, 'toClassOnly'))
      context.differs(
        mark.decorator,
        'This transform no longer runs a second time when an instance is written out.',
      );
  }
  if (exposure && field.hasDefault)
    context.differs(exposure.decorator, 'An absent field now keeps its default, which @Expose() overwrote.');
  if (!isAdmitted && settings.forbidNonWhitelisted && !settings.excludeExtraneousValues && !exclusion)
    context.differs(
      field.node,
      'A value for this field, which has no rule, is now dropped where it was refused.',
    );
  if (!isAdmitted && settings.whitelist && field.hasDefault)
    context.differs(
      field.node,
      'This field, which has no rule, now keeps its default, which whitelist removed.',
    );
  if (!isAdmitted && isChecked)
    context.differs(
      field.node,
      'This field is never read from the input, so its rules no longer refuse any.',
    );
  const target = targetOf(field, named('Type').at(-1), context);
  const nesting = checks.find(({ sort }) => sort === 'nested');
  const isEmptied =
    !!nesting && settings.whitelist && !target.model && !target.scalar && !named('Transform').length;
  if (isEmptied && settings.forbidNonWhitelisted)
    refuse(
      nesting.decorator,
      '@ValidateNested has no class in @Type, so every key in the field is refused: name one',
    );
  if (isEmptied)
    context.differs(
      nesting.decorator,
      '@ValidateNested has no class in @Type, so whitelist emptied the field. It still comes out empty: name a model.',
    );
  return {
    ...target,
    isEmptied,
    transforms: named('Transform').map(({ args }) => args[0]!),
    isExposed: !!exposure,
    wireName: exposure?.options.get('name'),
    isRead: isAdmitted && !isDerived,
    isWritten: !exclusion || isOnly(exclusion, 'toClassOnly'),
  };
}

/** A mapping sees its own value alone. Such a field can still be converted if only class-transformer ever fills it. */
function isFromOtherKeys(mark: Mark, field: Effective, context: Context): boolean {
  if (!readsInput(mark.args[0]!, field.name, context)) return false;
  const { family, classes, inheritance, calls } = context;
  const checked = new Set([
    ...family.parameters.flatMap(({ node }) => classes.within(node.type)),
    ...calls.checks.flatMap((check) => [...check.classes]),
  ]);
  let isInput = !family.keepsTransforms;
  for (const dto of checked) {
    if (!family.members.has(dto)) continue;
    for (const { marks } of inheritance.fieldsOf(dto).values()) {
      isInput ||= marks.includes(mark);
      for (const { name, call } of marks)
        if (name === 'Type') classes.within(call).forEach((held) => checked.add(held));
    }
  }
  if (isInput) refuse(mark.decorator, `the transform of ${field.name} may read more than its own value`);
  context.differs(
    mark.decorator,
    'This transform reads the whole input, so only class-transformer runs it. No route takes the field, and parse leaves it out.',
  );
  return true;
}

function targetOf(
  { node: field }: Effective,
  mark: Mark | undefined,
  context: Context,
): Pick<Loading, 'model' | 'scalar'> {
  const { classes, symbols, family } = context;
  if (!mark?.args[0]) {
    if (!mark && !family.settings.enableImplicitConversion) return {};
    const node = field.type && ts.isTypeReferenceNode(field.type) ? field.type.typeName : undefined;
    const dto = node && classes.at(node);
    if (dto && !family.members.has(dto)) refuse(field, `it is converted to ${dto.name}, which is no model`);
    return dto ? { model: { dto, node } } : { scalar: recordedScalar(field, context) };
  }
  const node = resultOf(mark.args[0]) ?? refuse(mark.decorator, '@Type chooses its class at run time');
  if (/^(Readonly)?(Map|Set)</.test(field.type?.getText() ?? ''))
    refuse(field, '@Type fills a Map or a Set: declare it with mapOf or setOf');
  const discriminator = mark.options.get('discriminator');
  if (
    discriminator &&
    !(optionOf(mark, 'keepDiscriminatorProperty', symbols) && classes.within(discriminator).length)
  )
    refuse(
      mark.decorator,
      'a model keeps its tag: add keepDiscriminatorProperty, and name the subtypes here',
    );
  const dto = classes.at(node);
  const { declaration } = symbols.originOf(node);
  // The classes that a function is given to make a class from are in the family of that class.
  const isGiven =
    declaration &&
    ts.isParameter(declaration) &&
    [...family.members].some(
      (member) =>
        member.node.parent.parent === declaration.parent &&
        member.children.length &&
        member.children.every(
          ({ base }) =>
            base &&
            ts.isCallExpression(base.node) &&
            classes.at(base.node.arguments[declaration.parent.parameters.indexOf(declaration)] ?? base.node),
        ),
    );
  if (dto || isGiven) return { model: { dto: discriminator ? undefined : dto, node, discriminator } };
  if (discriminator)
    refuse(mark.decorator, `the base of its subtypes, ${node.getText()}, is no class of the project`);
  const name = node.getText();
  if (/^(Number|String|Boolean|Date)$/.test(name)) return { scalar: name };
  if (/^(Object|Array)$/.test(name) || (declaration && ts.isEnumDeclaration(declaration))) return {};
  return refuse(
    mark.decorator,
    `@Type names ${name}, which is no class of the project: declare it with a codec`,
  );
}
