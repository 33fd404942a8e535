import { VALIDATOR } from '../analyse/catalogue';
import { hasRules, wrappedIn, type Mark } from '../analyse/decorators';
import { ancestryOf, exposes, isDecorated, isModel, type Base, type Dto, type Field } from '../analyse/dto';
import type { Effective, Fields } from '../analyse/inheritance';
import { FLAGS } from '../analyse/settings';
import { removal, type Edit } from '../edit/text';
import { attempt, Obstacle, refuse } from '../failure';
import { decoratorsOf, ts } from '../project/typescript';
import { callOf, objectOf, type Context } from './context';
import { declarationOf } from './field';
import { contextOf, isTypical } from './groups';
import { noteBareFields, noteConstructor, noteGroups, noteLoads, noteRuleless, noteUses } from './remarks';

/** The edits that make a class a model, which class-validator and class-transformer see as they did. */
export function convertClass(fields: Fields, context: Context): Edit[] {
  const { dto, editor, settings, calls } = context;
  if (!ts.isClassDeclaration(dto.node))
    refuse(dto.node, 'it is a class expression, which a decorator cannot stand on');
  const isRuled = ancestryOf(dto).some(({ libraries }) => libraries.has(VALIDATOR));
  const isChecked = isRuled || context.uses.length > 0 || (!!dto.base && 'mapper' in dto.base);
  if (isChecked) noteUses(context);
  const isNarrowed =
    settings.excludeExtraneousValues || (calls.narrows && !context.uses.length && exposes(dto));
  const isOpen = !dto.exclusion && !isNarrowed && !(isChecked && settings.whitelist);
  const undecorated = isOpen ? undecoratedIn(fields, dto) : [];
  noteBareFields(undecorated, context);
  noteLoads(context);
  noteGroups(context);
  noteConstructor(context);
  const options = objectOf([
    ...(isChecked
      ? pipeOptionsOf(context)
      : ['whitelist: false', context.filter && 'excludeExtraneousValues: true']),
    dto.exclusion && 'excludeAll: true',
    ...groupOptionsOf(context),
    undecorated.length > 0 && `undecorated: [${undecorated.map((name) => editor.quote(name)).join(', ')}]`,
  ]);
  const decorator = callOf(`@${editor.bridge('Bridged')}`, options);
  const isInPlace = dto.exclusion && dto.exclusion === decoratorsOf(dto.node).at(-1);
  return [
    isInPlace ? editor.replace(dto.exclusion!, decorator) : editor.append(dto.node, decorator),
    ...(dto.exclusion && !isInPlace ? [removal(dto.exclusion)] : []),
    ...(dto.base ? wrapMappers(dto.base, context) : []),
    ...dto.fields.flatMap((own) => convertField(own, fields.get(own.name)!, context)),
  ];
}

/** The public properties with no decorator, which both packages read and write. A parent that is converted lists its own. */
function undecoratedIn(fields: Fields, dto: Dto): string[] {
  const { NonPublicAccessibilityModifier } = ts.ModifierFlags;
  const isOwn = ({ parent }: Field['node']): boolean =>
    parent === dto.node ||
    ancestryOf(dto).some((each) => each.node === parent && !isDecorated(each) && !isModel(each));
  const constructor = dto.node.members.find(ts.isConstructorDeclaration);
  const parameters = (constructor?.parameters ?? [])
    .filter((node) => ts.isParameterPropertyDeclaration(node, node.parent))
    .map((node) => ({ node, name: node.name.getText() }));
  const bare = [...fields.values()].filter(
    ({ node, marks }) => !marks.length && !decoratorsOf(node).length && isOwn(node),
  );
  return [...bare, ...parameters]
    .filter(({ node }) => !(ts.getCombinedModifierFlags(node) & NonPublicAccessibilityModifier))
    .map(({ name }) => name);
}

function pipeOptionsOf({ settings }: Context): string[] {
  return FLAGS.filter((flag) => flag === 'whitelist' || settings[flag]).map(
    (flag) => `${flag}: ${settings[flag]}`,
  );
}

function groupOptionsOf(context: Context): (string | false | undefined)[] {
  const { dto, editor, uses, settings } = context;
  const checks = dto.fields.flatMap(({ marks }) => marks).filter(({ library }) => library === 'validator');
  const groups = checks.find((mark) => isTypical(mark, context))?.options.get('groups');
  const names = new Set(uses.map((use) => contextOf(use.settings, settings)).filter(Boolean));
  const contexts = objectOf([...names].map((name) => `${editor.quote(name)}: {}`));
  return [groups && `groups: ${editor.copy(groups)}`, contexts && `contexts: ${contexts}`];
}

function wrapMappers(base: Base, context: Context): Edit[] {
  if ('dto' in base) return [];
  const { editor, symbols, settings, note } = context;
  const { mapper, node, sources } = base;
  const inner = sources.flatMap((source) => wrapMappers(source, context));
  if (wrappedIn(node.expression, symbols)) return inner;
  if (mapper === 'PartialType' && settings.groups.length && !settings.skipMissingProperties)
    note(
      'later',
      node,
      'The fields of this PartialType are optional, which they were not where groups are checked.',
    );
  const name = node.expression.getText();
  const member = name === mapper ? name : `${mapper}: ${name}`;
  return [editor.replace(node.expression, `${editor.helper('withModels')}({ ${member} })`), ...inner];
}

function convertField(own: Field, field: Effective, context: Context): Edit[] {
  const { editor } = context;
  const replaced = own.marks.filter(({ library }) => library !== 'other');
  noteRuleless(field, context);
  if (!replaced.length) {
    const isNew = decoratorsOf(own.node).length > 0 && !field.isRedeclared;
    return isNew ? [editor.append(own.node, `@${editor.core('Serializable')}()`)] : [];
  }
  const old = [...new Set(replaced.map(({ decorator }) => decorator))];
  const others = own.marks.filter(({ library }) => library === 'other');
  for (const { name, decorator } of others)
    if (name)
      context.note(
        'now',
        decorator,
        'If this decorator has a rule, its message may change places with the others of the field.',
      );
  const kept = others
    .filter(({ decorator }) => old.includes(decorator))
    .map(({ call }) => `@${editor.copy(call)}`);
  return editor.swap(old, [...kept, ...decoratorsFor(own, field, context)]);
}

/** A field with rules says again all that still holds of its parent's, if that can be read and converted. */
function decoratorsFor(own: Field, field: Effective, context: Context): string[] {
  const isAfresh = field.isRedeclared && hasRules(own.marks);
  if (isAfresh && !field.isOpaque) {
    const held: Parameters<Context['note']>[] = [];
    const restated = attempt(() =>
      declarationOf(field, true, { ...context, note: (...remark) => held.push(remark) }),
    );
    if (!(restated instanceof Obstacle)) return (held.forEach((remark) => context.note(...remark)), restated);
  }
  if (isAfresh)
    context.note(
      'later',
      own.node,
      'The rules that a parent has for this field hold beside these. Add inherit: false to drop them.',
    );
  const marks = isAfresh ? own.marks : withoutInheritedType(own, field);
  return declarationOf({ ...field, marks, relaxed: undefined }, false, context);
}

/** A type of the field's own would take the place of the one that has its parent's rules. */
function withoutInheritedType({ marks }: Field, field: Effective): readonly Mark[] {
  const inherited = field.marks.filter((mark) => !marks.includes(mark));
  const [own, parent] = [marks, inherited].map((each) => each.findLast(({ name }) => name === 'Type'));
  const isScalar = /=> (Number|String|Boolean|Date)\b/.test(own?.call.getText() ?? '');
  if (!own || isScalar || !hasRules(inherited)) return marks;
  // Such a parent has rules alone, and no type.
  if (!parent && inherited.some(({ sort }) => sort === 'nested')) return marks;
  if (own.call.getText() !== parent?.call.getText())
    refuse(
      own.decorator,
      "@Type changes the class of a field whose rules are its parent's: repeat those beside it",
    );
  return marks.filter((mark) => mark !== own);
}
