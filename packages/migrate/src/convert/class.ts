import type { Dto, Field } from '../analyse/dto';
import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { unknownKeysOf } from '../analyse/settings';
import { lineEndOf, type Edit } from '../edit/text';
import { refuse } from '../failure';
import { decoratorsOf, ts } from '../project/typescript';
import { callOf, contextOf, objectOf, type Context } from './context';
import { declarationOf } from './field';
import { convertBase } from './mapped-types';

export function convertClass(dto: Dto, context: Context): Edit[] {
  if (!ts.isClassDeclaration(dto.node))
    refuse(dto.node, 'it is a class expression, which legacy decorators cannot stand in');
  const { editor, calls } = context;
  const fields = context.inheritance.fieldsOf(dto);
  if (![...fields.values()].some(({ marks }) => marks.some(({ library }) => library === 'validator')))
    context.differs(dto.node, 'This class has no rule. It now passes, where forbidUnknownValues refused it.');
  const inherited = dto.base && context.inheritance.fieldsIn(dto.base);
  return [
    ...classOptionsOf(dto, context),
    ...(dto.base ? convertBase(dto.base, context) : []),
    ...(calls.writes ? dto.getters : []).map((getter) =>
      editor.prepend(getter, [`@${editor.core('Property')}(${editor.core('Unknown')}, { optional: true })`]),
    ),
    ...dto.fields.flatMap((own) =>
      convertField(own, fields.get(own.name)!, inherited?.get(own.name), context),
    ),
    ...[...fields.values()]
      .filter(({ node }) => node.parent !== dto.node)
      .flatMap((field) => restate(dto, field, inherited!.get(field.name)!, context)),
  ];
}

function classOptionsOf(dto: Dto, { editor, family, inheritance }: Context): Edit[] {
  const { node, base, fields } = dto;
  const policy = unknownKeysOf(family.settings);
  const contexts = [...new Set(family.parameters.map((parameter) => contextOf(parameter, family)))].filter(
    Boolean,
  );
  // A subclass inherits them.
  const options = [
    ...(base || policy === 'strip' ? [] : [`unknownKeys: ${editor.quote(policy)}`]),
    ...(!base && contexts.length
      ? [`contexts: ${objectOf(contexts.map((name) => `${editor.quote(name)}: {}`))}`]
      : []),
  ];
  // `@Entity` replaces the class, which other class decorators may mind, and checks the argument of `new`.
  const isPlain =
    !decoratorsOf(node).length &&
    ![...family.members].some((member) => member.node.members.some(ts.isConstructorDeclaration));
  // `@TransformedAlways` gives a field the option `default`, which `new` applies only under `@Entity`.
  const hasDefaults = [...inheritance.fieldsOf(dto).values()].some(({ marks }) =>
    ['Expose', 'Transform'].every((name) => marks.some((mark) => mark.name === name)),
  );
  if (!options.length && (base || fields.length) && !(isPlain && hasDefaults)) return [];
  const name = isPlain ? editor.core('Entity') : editor.helper('ModelOptions');
  return [editor.prepend(node, [callOf(`@${name}`, options.length > 0 && objectOf(options))])];
}

function convertField(
  own: Field,
  field: Effective,
  inherited: Effective | undefined,
  context: Context,
): Edit[] {
  const { editor, family } = context;
  if (ts.getCombinedModifierFlags(own.node) & ts.ModifierFlags.Abstract) return [];
  if (inherited && !own.marks.length && isSame(field, inherited, context)) return [];
  const { decorators, documented } = declarationOf(field, !!inherited, context);
  // `@Exclude` stays, for whatever else writes an instance with class-transformer.
  const isReplaced = (mark: Mark): boolean =>
    mark.library === 'validator' ||
    mark === documented ||
    (mark.library === 'transformer' && !family.keepsTransforms && mark.name !== 'Exclude');
  const old = [...new Set(own.marks.filter(isReplaced).map(({ decorator }) => decorator))];
  const mixed = own.marks.find(
    (mark) => old.includes(mark.decorator) && mark.library === 'transformer' && !isReplaced(mark),
  );
  if (mixed)
    refuse(
      mixed.decorator,
      `this decorator mixes rules with @${mixed.name}, which class-transformer still needs`,
    );
  return old.length ? editor.swap(old, decorators) : [editor.prepend(own.node, decorators)];
}

/** Declares a field in a class that does not mention it, if class-validator ran rules there that its parent hides. */
function restate({ node }: Dto, field: Effective, inherited: Effective, context: Context): Edit[] {
  if (isSame(field, inherited, context)) return [];
  const { editor } = context;
  const { type, name, questionToken } = field.node;
  if (!type)
    refuse(field.node, `${field.name} has to be declared again in a subclass, and has no type to repeat`);
  const lines = [
    ...declarationOf(field, true, context).decorators,
    `declare ${editor.copy(name)}${questionToken ? '?' : ''}: ${editor.copy(type)};`,
  ];
  const lineEnd = lineEndOf(editor.file.text);
  const indent = /^[ \t]+(?=[^\s*])/m.exec(field.node.getSourceFile().text)?.[0] ?? '  ';
  return [editor.insert(node.members.pos, lines.map((line) => lineEnd + indent + line).join('') + lineEnd)];
}

function isSame(field: Effective, inherited: Effective, context: Context): boolean {
  if (field.marks.length === inherited.marks.length && field.relaxed === inherited.relaxed) return true;
  const [one, other] = [field, inherited].map((each) => declarationOf(each, true, context).decorators.join());
  return one === other;
}
