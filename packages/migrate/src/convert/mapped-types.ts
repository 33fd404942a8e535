import type { Base } from '../analyse/dto';
import type { Edit } from '../edit/text';
import { refuse } from '../failure';
import { ts } from '../project/typescript';
import type { Context } from './context';

const REPLACEMENTS: Record<string, string> = {
  PartialType: 'partialOf',
  PickType: 'pickOf',
  OmitType: 'omitOf',
  IntersectionType: 'intersectionOf',
};

/** Replaces Nest's mapped types in what a class extends. */
export function convertBase(base: Base, context: Context): Edit[] {
  if ('dto' in base) return [];
  const { editor, family } = context;
  const edits = replaceMappers(base, context);
  if (family.keepsSwagger)
    context.differs(
      base.node,
      'Where a class that is no model holds this one, OpenAPI no longer shows its inherited fields.',
    );
  if (!family.keepsTransforms) return edits;
  const inherit = editor.imports.nameFor('@nestjs/mapped-types', 'inheritTransformationMetadata');
  return [
    editor.insert(base.node.getStart(), `${editor.helper('withTransforms')}(${inherit}, `),
    ...edits,
    editor.insert(base.node.end, `, ${leavesOf(base).join(', ')})`),
  ];
}

function leavesOf(base: Base): string[] {
  if ('dto' in base && ts.isCallExpression(base.node))
    refuse(base.node, 'class-transformer needs this class by a name of its own');
  return 'dto' in base ? [base.node.getText()] : base.sources.flatMap(leavesOf);
}

function replaceMappers(base: Base, context: Context): Edit[] {
  if ('dto' in base) return [];
  const { editor, family, inheritance } = context;
  const { node, mapper, sources } = base;
  const fields = sources.flatMap((source) => [...inheritance.fieldsIn(source).values()]);
  const clash = fields.find((field) =>
    fields.some(
      ({ name, node, relaxed, marks }) =>
        name === field.name &&
        (node !== field.node || relaxed !== field.relaxed || marks.length !== field.marks.length),
    ),
  );
  if (clash) refuse(node, `two sources of IntersectionType declare ${clash.name}: omit it from one`);
  if (mapper === 'PartialType' && family.settings.groups.length) {
    const isDemanded =
      !family.settings.skipMissingProperties ||
      fields.some(({ marks }) => marks.some(({ sort }) => sort === 'defined'));
    if (isDemanded)
      refuse(node, 'PartialType makes no field optional where groups are checked, and partialOf would');
  }
  return [
    editor.replace(node.expression, editor.helper(REPLACEMENTS[mapper]!)),
    ...sources.flatMap((source) => replaceMappers(source, context)),
  ];
}
