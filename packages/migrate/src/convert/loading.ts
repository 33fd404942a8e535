import type { Node } from 'typescript';
import { hasRules, optionOf, type Mark } from '../analyse/decorators';
import { isDecorated, isModel, type Dto } from '../analyse/dto';
import type { Effective } from '../analyse/inheritance';
import { refuse } from '../failure';
import { resultOf, ts } from '../project/typescript';
import { callOf, objectOf, type Context } from './context';

/** The class that `@Type` names. */
export interface Target {
  readonly dto: Dto | undefined;
  /** A function that gives it as a type. */
  readonly lazy: string;
}

/** What class-transformer's decorators on a field make of its value. */
export interface Loading {
  readonly model?: Target | undefined;
  /** `Number`, `String`, `Boolean` or `Date`, if the value is converted by that. */
  readonly scalar?: string | undefined;
  /** Those of the class itself. A model runs those of its parents too. */
  readonly transforms: readonly Mark[];
}

const OPTIONS: Partial<Record<string, RegExp>> = {
  Type: /^(discriminator|keepDiscriminatorProperty)$/,
  Expose: /^(name|groups|to(Class|Plain)Only)$/,
};

function lastOf({ marks }: Effective, name: string): Mark | undefined {
  return marks.findLast((mark) => mark.library === 'transformer' && mark.name === name);
}

/** Whether the transforms of a field also run when its key is absent, as `@Expose` has them do. */
export function isAlwaysMapped(field: Effective, { transforms }: Loading, context: Context): boolean {
  const exposure = lastOf(field, 'Expose');
  const isForInput = (mark: Mark): boolean => wayOf(mark, context) !== 'toPlainOnly';
  return (
    !!exposure &&
    !exposure.options.has('groups') &&
    isForInput(exposure) &&
    transforms.some(isForInput) &&
    !ts.isGetAccessor(field.node)
  );
}

export function loadingOf(field: Effective, context: Context): Loading {
  const marks = field.marks.filter(({ library }) => library === 'transformer');
  for (const { name, options, decorator } of marks) {
    const option = [...options.keys()].find((key) => !(OPTIONS[name] ?? /^to(Class|Plain)Only$/).test(key));
    if (option) refuse(decorator, `@${name} with ${option} has no counterpart`);
    if (/^Ex(pose|clude)$/.test(name) && context.project.hasTransformerShim)
      refuse(
        decorator,
        `Swagger's classTransformerShim reads @${name}: say that with @ApiHideProperty, and turn it off`,
      );
  }
  const transforms = marks.filter(
    ({ sort, decorator }) => sort === 'Transform' && decorator.parent === field.node,
  );
  return { ...targetOf(field, context), transforms };
}

/** The way that a mark is for, if it is for one alone. */
export function wayOf(
  mark: Mark | undefined,
  { symbols }: Context,
): 'toClassOnly' | 'toPlainOnly' | undefined {
  const ways = (['toClassOnly', 'toPlainOnly'] as const).filter(
    (way) => mark && optionOf(mark, way, symbols),
  );
  return ways.length === 1 ? ways[0] : undefined;
}

/** What stands for `@Expose` and `@Exclude`. `isMapped`: `@TransformedAlways` has said already that the field is exposed. */
export function accessOf(field: Effective, isMapped: boolean, context: Context): string[] {
  const { editor, note } = context;
  const [exposure, exclusion] = [lastOf(field, 'Expose'), lastOf(field, 'Exclude')];
  const [alias, groups] = ['name', 'groups']
    .map((key) => exposure?.options.get(key))
    .map((each) => each && editor.copy(each));
  const accessTo = (way: string): string | undefined =>
    exclusion && (wayOf(exclusion, context) ?? way) === way ? 'false' : groups;
  const [written, read] = [accessTo('toPlainOnly'), accessTo('toClassOnly')];
  if (exclusion && groups && written === read)
    refuse(exclusion.decorator, '@Exclude leaves no use for the groups of @Expose: remove one');
  const options = objectOf([
    alias && `alias: ${alias}`,
    written && `serialize: ${written}`,
    read && `deserialize: ${read}`,
  ]);
  const way = wayOf(exposure, context);
  if (exposure && field.hasDefault && !isMapped)
    note('later', exposure.decorator, 'An absent field keeps its default, which @Expose overwrote.');
  if (alias && !context.settings.excludeExtraneousValues)
    note('later', exposure!.decorator, 'This field is read by its exposed name alone.');
  if (read && (field.isRedeclared || hasRules(field.marks)))
    note('later', field.node, 'Where this field is not read from the input, its rules do not run.');
  if (groups && context.settings.forbidNonWhitelisted)
    note('later', field.node, 'Outside its groups, a value for this field is refused.');
  // To the options of a call, a model's wire name or list of contexts is no exposure.
  const isSaid = !way && (isMapped || (!!(alias || groups) && !context.calls.narrows));
  return [
    ...(exposure && !isSaid ? [callOf(`@${editor.helper('Exposed')}`, way && `{ ${way}: true }`)] : []),
    ...(options ? [callOf(`@${editor.core('Serializable')}`, options)] : []),
  ];
}

/** A class as the type of a field. One that no library knows is read as class-transformer would read it. */
export function lazyOf(name: Node, dto: Dto | undefined, { editor }: Context): Target {
  const isKnown = dto && (isDecorated(dto) || isModel(dto));
  return {
    dto,
    lazy: `() => ${isKnown ? editor.copy(name) : callOf(editor.bridge('modelOf'), editor.copy(name))}`,
  };
}

function targetOf(field: Effective, context: Context): Pick<Loading, 'model' | 'scalar'> {
  const { classes, symbols, settings, editor } = context;
  const mark = lastOf(field, 'Type');
  const declared = field.node.type;
  if (mark && !mark.args[0]) return recordedIn(mark, context);
  if (!mark) {
    // Implicit conversion makes an instance of the class that the compiler recorded.
    const isMade = settings.enableImplicitConversion && field.marks.some(({ sort }) => sort === 'nested');
    const model = isMade && recordedClassOf(declared, context);
    return model ? { model } : {};
  }
  const node = resultOf(mark.args[0]);
  if (!node || !(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)))
    refuse(mark.decorator, '@Type chooses its class at run time');
  if (/^(Readonly)?(Map|Set)</.test(declared?.getText() ?? ''))
    refuse(field.node, '@Type fills a Map or a Set: declare it with mapOf or setOf');
  const dto = classes.at(node);
  const discriminator = mark.options.get('discriminator');
  if (discriminator) {
    const isKnown = (each: Dto): boolean => isDecorated(each) || isModel(each);
    const subtypes = classes.within(symbols.follow(discriminator));
    if (!optionOf(mark, 'keepDiscriminatorProperty', symbols))
      refuse(mark.decorator, 'a model keeps its tag: add keepDiscriminatorProperty');
    if (!dto || ![dto, ...subtypes].every(isKnown))
      refuse(mark.decorator, 'the base and each subtype have to be classes with decorators');
    return {
      model: {
        dto: undefined,
        lazy: `() => ${callOf(editor.helper('discriminated'), editor.copy(node), editor.copy(discriminator))}`,
      },
    };
  }
  const { declaration } = symbols.originOf(node);
  if (dto || (declaration && ts.isParameter(declaration))) return { model: lazyOf(node, dto, context) };
  const name = node.getText();
  if (/^(Number|String|Boolean|Date)$/.test(name)) return { scalar: name };
  const isIdle = /^(Object|Array)$/.test(name) || (declaration && ts.isEnumDeclaration(declaration));
  if (isIdle && !settings.enableImplicitConversion && !settings.excludeExtraneousValues) return {};
  return refuse(
    mark.decorator,
    `@Type names ${name}, which is no class of the project: declare it with a codec`,
  );
}

/** A bare `@Type()` converts by the type that the compiler recorded. */
function recordedIn({ decorator }: Mark, context: Context): Pick<Loading, 'model' | 'scalar'> {
  const { type } = decorator.parent as Effective['node'];
  const text = type?.getText() ?? '';
  const model = recordedClassOf(type, context);
  if (!context.project.recordsTypes || !(model || /^(string|number|boolean|Date)$/.test(text)))
    refuse(
      decorator,
      'what a bare @Type() makes of this field cannot be told: name the class, as in @Type(() => Number)',
    );
  return model ? { model } : { scalar: text[0]!.toUpperCase() + text.slice(1) };
}

/** The class of the project that the compiler records for a type. */
function recordedClassOf(type: Node | undefined, context: Context): Target | undefined {
  if (!type || !ts.isTypeReferenceNode(type) || !isValue(type.typeName, context)) return undefined;
  const dto = context.classes.at(type.typeName);
  return dto && lazyOf(type.typeName, dto, context);
}

/** Whether a name can stand in an expression in its file. */
export function isValue(name: Node, { symbols }: Context): boolean {
  const binding = symbols.bindingOf(name)?.declarations?.[0];
  return !!binding && !ts.isTypeOnlyImportDeclaration(binding);
}
