import { hasRules } from '../analyse/decorators';
import { ancestryOf, isDecorated } from '../analyse/dto';
import type { Effective } from '../analyse/inheritance';
import { FLAGS } from '../analyse/settings';
import { importOf } from '../project/symbols';
import { decoratorsOf, ts } from '../project/typescript';
import type { Context } from './context';
import { declaredItem } from './declared';
import { contextOf, groupsOf } from './groups';
import type { Loading } from './loading';
import { isListed, membersOf, type Shape } from './shape';

// What the report says of a class or a field, whichever way that is converted.

/** A model goes by its own options, wherever it is used. */
export function noteUses({ uses, settings, note }: Context): void {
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

/** A model has one set of options, and the calls that load it may have had several. */
export function noteLoads({ dto, calls, filter, settings, note }: Context): void {
  if (filter && !settings.excludeExtraneousValues)
    note(
      'later',
      filter,
      'A class of this call is also checked without excludeExtraneousValues. As a model it may keep what is not exposed, and drop what has no rule. Give the call a subclass with that option and whitelist: false.',
    );
  for (const { node, isFilter, classes } of settings.excludeExtraneousValues ? calls.loads : [])
    if (!isFilter && classes.includes(dto))
      note(
        'later',
        node,
        'This call will read only what is exposed, because its class has excludeExtraneousValues.',
      );
}

export function noteGroups({ dto, settings, symbols, note }: Context): void {
  const checks = dto.fields.flatMap(({ marks }) => marks).filter(({ library }) => library === 'validator');
  const grouped = checks.find((mark) => groupsOf(mark, symbols).length);
  if (grouped && !settings.groups.length)
    note(
      'later',
      grouped.decorator,
      'The rules of every group of this class run together, as in a check that names no group. Put inGroups around those that should not.',
    );
}

/** A decorator would make the compiler record the field's type, which can break a circular import. */
export function noteBareFields(listed: readonly string[], { dto, note }: Context): void {
  const isWritten =
    decoratorsOf(dto.node).length > 0 ||
    dto.fields.some(({ marks }) => marks.some(({ name }) => /^Ex(pose|clude)$/.test(name)));
  const bare = dto.fields.find(({ name, node }) => !decoratorsOf(node).length && !listed.includes(name));
  if (isWritten && bare && !dto.exclusion)
    note(
      'later',
      bare.node,
      'This class has fields with no decorator, which a model leaves out of its output. Add @Serializable() to keep one.',
    );
}

/** With a decorator on its class, a constructor has the types of its parameters recorded. */
export function noteConstructor({ dto, symbols, project, note }: Context): void {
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

export function noteRuleless(
  { node, marks, hasDefault }: Effective,
  { settings, uses, note }: Context,
): void {
  if (hasDefault && uses.length && settings.whitelist && !hasRules(marks))
    note(
      'later',
      node,
      'This field keeps its initial value, in a PartialType too. whitelist took that away, since it has no rule.',
    );
  const isRuleless = decoratorsOf(node).length > 0 && !hasRules(marks);
  if (!settings.forbidNonWhitelisted || settings.excludeExtraneousValues) return;
  if (marks.some(({ name, options }) => name === 'Exclude' && !options.size))
    note('later', node, 'A value for this excluded field is refused, where it was dropped.');
  else if (isRuleless)
    note('later', node, 'A value for this field, which has no rule, is dropped where it was refused.');
}

export function noteLists({ node, marks }: Effective, { scalar, model }: Loading, context: Context): void {
  const { settings, note } = context;
  if (settings.enableImplicitConversion && !scalar && !model && declaredItem(node, context))
    note('later', node, 'An object in the place of this list is no longer read as an empty list.');
  if (settings.skipMissingProperties && marks.some(({ sort }) => sort === 'nested'))
    note('later', node, 'A null in a list in this field is refused.');
}

/** Where a field has a type, the model writes it by rules of its own. */
export function noteOutput({ node }: Effective, { model, scalar }: Loading, { calls, note }: Context): void {
  const held = model?.dto ? ancestryOf(model.dto) : [];
  const hides = held.some(
    ({ exclusion, fields }) =>
      exclusion ||
      fields.some(({ marks }) =>
        marks.some(({ name, options }) => name === 'Exclude' || (name === 'Expose' && options.has('groups'))),
      ),
  );
  if (calls.writes && hides)
    note(
      'later',
      node,
      'An instance of another class in this field is written by its own class, and may show more. @Returns writes it as this one.',
    );
  if (calls.writes && scalar)
    note('later', node, 'A value of another type in this field is not converted when it is written.');
}

export function noteChoices({ choices }: Shape, context: Context): void {
  if (choices?.name !== 'IsEnum') return;
  const { EnumLike, NumberLike } = ts.TypeFlags;
  if (membersOf(choices, context)!.some(({ flags }) => flags & EnumLike && flags & NumberLike))
    context.note(
      'later',
      choices.decorator,
      'The name of a member of a numeric enum is refused. Its number passes.',
    );
  if (isListed(choices, context) && !choices.options.has('message'))
    context.note('now', choices.decorator, 'The message names the values of this list, where it named none.');
}

export function noteIdle(field: Effective, { model, transforms }: Loading, context: Context): void {
  const { classes, settings, note } = context;
  const nesting = field.marks.find(({ sort }) => sort === 'nested');
  const held = model ? model.dto : classes.inType(field.node.type)[0];
  const holdsRules = held && isDecorated(held) && held.fields.some((each) => hasRules(each.marks));
  if (nesting && !model && !transforms.length)
    note(
      'idle',
      nesting.decorator,
      `@ValidateNested has no class in @Type, so the rules inside never ran${settings.whitelist ? ', and whitelist let no key in' : ''}.`,
    );
  else if (!nesting && holdsRules && context.uses.length && hasRules(field.marks))
    note(
      'idle',
      field.node,
      'This field has no @ValidateNested, so the rules of the class that it holds never ran.',
    );
}
