import { VALIDATOR } from '../analyse/catalogue';
import { wrappedIn } from '../analyse/decorators';
import { ancestryOf, type Base, type Field } from '../analyse/dto';
import type { Effective, Fields } from '../analyse/inheritance';
import { FLAGS } from '../analyse/settings';
import { removal, type Edit } from '../edit/text';
import { attempt, Obstacle, refuse } from '../failure';
import { importOf } from '../project/symbols';
import { decoratorsOf, ts } from '../project/typescript';
import { callOf, objectOf, type Context } from './context';
import { declarationOf } from './field';
import { contextOf, isTypical } from './groups';

/** The edits that make a class a model, which class-validator and class-transformer see as they did. */
export function convertClass(fields: Fields, context: Context): Edit[] {
  const { dto, editor } = context;
  if (!ts.isClassDeclaration(dto.node))
    refuse(dto.node, 'it is a class expression, which a decorator cannot stand on');
  const hasRules = ancestryOf(dto).some(({ libraries }) => libraries.has(VALIDATOR));
  const isChecked = hasRules || context.uses.length > 0 || (!!dto.base && 'mapper' in dto.base);
  if (isChecked) noteUses(context);
  noteBareFields(context);
  noteConstructor(context);
  const options = objectOf([
    ...(isChecked ? pipeOptionsOf(context) : ['whitelist: false']),
    dto.exclusion && 'excludeAll: true',
    ...groupOptionsOf(context),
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

/** A model goes by its own options, wherever it is used. */
function noteUses({ uses, settings, note }: Context): void {
  for (const { node, settings: used } of uses) {
    const flag = FLAGS.find((each) => used[each] !== settings[each]);
    if (flag)
      note(
        'later',
        node,
        `A class that is checked here has another value of ${flag}, because it is checked elsewhere too.`,
      );
    if (contextOf(used, settings))
      note(
        'later',
        node,
        'The rules of these groups run only if you name them as the context, as in new EnTTPipe({ context }).',
      );
  }
  const { node, option } = settings.doubt ?? {};
  if (node && option) note('later', node, `A model knows nothing of ${option}.`);
  else if (node)
    note(
      'later',
      node,
      'These options could not be read, so the classes have whitelist: true. Give others with --pipe.',
    );
}

/** A decorator would make the compiler record the field's type, which can break a circular import. */
function noteBareFields({ dto, note }: Context): void {
  const isWritten =
    decoratorsOf(dto.node).length > 0 ||
    dto.fields.some(({ marks }) => marks.some(({ name }) => /^Ex(pose|clude)$/.test(name)));
  const bare = dto.fields.find(({ node }) => !decoratorsOf(node).length);
  if (isWritten && bare && !dto.exclusion)
    note(
      'later',
      bare.node,
      'This class has fields with no decorator, which a model leaves out of its output. Add @Serializable() to keep one.',
    );
}

/** With a decorator on its class, a constructor has the types of its parameters recorded. */
function noteConstructor({ dto, symbols, project, note }: Context): void {
  if (!project.recordsTypes || decoratorsOf(dto.node).length) return;
  for (const { type } of dto.node.members.find(ts.isConstructorDeclaration)?.parameters ?? []) {
    const binding =
      type && ts.isTypeReferenceNode(type) ? symbols.bindingOf(type.typeName)?.declarations?.[0] : undefined;
    if (binding && importOf(binding) && !ts.isTypeOnlyImportDeclaration(binding))
      note(
        'now',
        type!,
        'The compiler now records this type. If that makes a circular import or an error, use import type.',
      );
  }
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
  const isRuleless =
    decoratorsOf(own.node).length > 0 && !field.marks.some(({ library }) => library === 'validator');
  const { forbidNonWhitelisted, excludeExtraneousValues } = context.settings;
  if (isRuleless && forbidNonWhitelisted && !excludeExtraneousValues)
    context.note(
      'later',
      own.node,
      'A value for this field, which has no rule, is dropped where it was refused.',
    );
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
  const isAfresh = field.isRedeclared && own.marks.some(({ library }) => library === 'validator');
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
  return declarationOf({ ...field, marks: own.marks, relaxed: undefined }, false, context);
}
