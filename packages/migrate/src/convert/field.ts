import type { Dto } from '../analyse/dto';
import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { checksOf, type Checks } from './checks';
import { callOf, objectOf, type Context } from './context';
import { admitsNull, agrees } from './declared';
import { loadingOf, type Loading } from './loading';
import { messageOf } from './rules';
import { isEach } from './shape';
import { documentationOf } from './swagger';
import { stepsOf } from './transforms';

/** The decorators that declare a field of a model. */
export interface Declaration {
  readonly decorators: readonly string[];
  /** The `@ApiProperty` that they make needless. */
  readonly documented: Mark | undefined;
}

/** `isRedeclared`: a parent declares the field too, and all that still holds of that is said again here. */
export function declarationOf(field: Effective, isRedeclared: boolean, context: Context): Declaration {
  const { editor } = context;
  const loading = loadingOf(field, context);
  const checks = checksOf(field, loading, context);
  const transforms = loading.isRead ? loading.transforms : [];
  const { form, kind, choices } = checks.shape;
  const isText = form === 'single' && kind === 'String' && !choices && !loading.scalar;
  // A partial model admits null, and hands it to the same transform.
  const isRelaxed = (dto: Dto): boolean =>
    context.inheritance.fieldsOf(dto).get(field.name)?.relaxed === 'nullish';
  const takesNull = checks.nullable || (transforms.length > 0 && [...context.family.members].some(isRelaxed));
  const steps = transforms.map((each) => (isText ? stepsOf(each, takesNull, context) : undefined));
  const isMapped = steps.includes(undefined);
  const documentation = documentationOf(field, checks, isMapped, context);

  let type = typeOf(checks, loading, documentation.enumName, context);
  if (!isMapped && steps.flat().length)
    type = callOf(editor.core('normalized'), type, ...steps.flat().map((step) => editor.core(step!)));
  if (!isMapped && loading.scalar && loading.isRead)
    type = callOf(editor.helper('converted'), type, loading.scalar);
  const model = checks.isNested ? loading.model!.dto : undefined;
  if ((checks.isNested && !model) || !agrees(field.node, checks.shape, model, context))
    type = `${type.startsWith('()') ? `(${type})` : type} as ${editor.imports.nameFor('entt-models', 'TypeSpec', 'TypeSpec', true)}`;

  const others = [...(isRedeclared ? ['inherit: false'] : []), ...documentation.options];
  return {
    decorators: [
      callOf(`@${editor.core('Property')}`, type, optionsOf(field, checks, others, context)),
      ...(isMapped ? [mappingOf(field, loading, context)] : []),
      ...wiringOf(field, loading, context),
      ...(checks.rules.length ? [callOf(`@${editor.core('Validate')}`, ...checks.rules)] : []),
    ],
    documented: documentation.replaced,
  };
}

function typeOf(
  { shape, isNested }: Checks,
  { model, isEmptied }: Loading,
  enumName: string | undefined,
  context: Context,
): string {
  const { editor } = context;
  const { form, kind, choices, absorbed } = shape;
  const named = model && editor.copy(model.node);
  const lazy =
    model &&
    `() => ${model.discriminator ? callOf(editor.helper('discriminated'), named, editor.copy(model.discriminator)) : named}`;
  if (isEmptied)
    return callOf(
      editor.helper('unchecked'),
      callOf(editor.core('defineModel'), editor.quote('Empty'), '{}'),
    );
  if (lazy && !isNested) return callOf(editor.helper('unchecked'), lazy);
  const worded = (type: string, marks: readonly Mark[]): string => {
    const message = marks.map((mark) => messageOf(mark, context)).find(Boolean);
    return message && type !== lazy ? callOf(editor.helper('withMessage'), type, message) : type;
  };
  const scalar = choices
    ? callOf(
        editor.core('enumOf'),
        editor.copy(choices.args[0]!),
        enumName && objectOf([`name: ${enumName}`]),
      )
    : !kind || kind === 'Integer'
      ? editor.core(kind ?? 'Unknown')
      : kind;
  const ofList = form === 'list' ? absorbed.filter((mark) => !isEach(mark, context)) : [];
  const item = worded(
    lazy ?? scalar,
    absorbed.filter((mark) => !ofList.includes(mark)),
  );
  if (form === 'either') return callOf(editor.core('unionOf'), item, `[${item}]`);
  return form === 'list' ? worded(`[${item}]`, ofList) : item;
}

function optionsOf(
  { node }: Effective,
  { optional, nullable }: Checks,
  others: readonly string[],
  { editor }: Context,
): string | false {
  if (optional && nullable && !admitsNull(node))
    return others.length ? objectOf([`...${editor.helper('nullish')}`, ...others]) : editor.helper('nullish');
  // The compiler would ask for `| null` in the field's type, and then for changes wherever the field is read.
  const nulls = nullable ? [admitsNull(node) ? 'nullable: true' : 'nullable: true as false'] : [];
  const options = [...(optional ? ['optional: true'] : []), ...nulls, ...others];
  return options.length > 0 && objectOf(options);
}

function mappingOf(
  field: Effective,
  { transforms, scalar, model, isExposed }: Loading,
  context: Context,
): string {
  const { editor } = context;
  if (model)
    context.differs(
      field.node,
      'The transform of this field now gets plain data, and instances are made of what it gives.',
    );
  if (field.hasDefault || isExposed)
    context.differs(
      field.node,
      'Where the transform of this field gives undefined, the field now has what it would if it were absent.',
    );
  const steps = [
    scalar && callOf(editor.helper('typed'), scalar),
    ...transforms.map((each) => editor.copy(each)),
  ];
  return callOf(`@${editor.helper(isExposed ? 'TransformedAlways' : 'Transformed')}`, ...steps);
}

function wiringOf(
  { node, name }: Effective,
  { isRead, isWritten, wireName }: Loading,
  context: Context,
): string[] {
  const { editor, symbols, family, calls } = context;
  const closed = [...(isWritten ? [] : ['serialize: false']), ...(isRead ? [] : ['deserialize: false'])];
  const decorators = closed.length ? [callOf(`@${editor.core('Serializable')}`, objectOf(closed))] : [];
  const key = symbols.valueOf(wireName) ?? name;
  if (key === name) return decorators;
  if (typeof key !== 'string' || key.includes('.'))
    refuse(node, `the name that ${name} is exposed by is not plain text`);
  if (!family.settings.excludeExtraneousValues)
    context.differs(node, 'This field is now read by its exposed name alone.');
  const sides = [...(isRead ? ['from'] : []), ...(isWritten && calls.writes ? ['to'] : [])];
  return [...decorators, ...sides.map((side) => callOf(`@${editor.core(side)}`, editor.quote(key)))];
}
