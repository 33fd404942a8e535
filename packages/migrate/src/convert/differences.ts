import type { Mark } from '../analyse/decorators';
import type { Effective } from '../analyse/inheritance';
import { ts } from '../project/typescript';
import type { Context } from './context';
import type { Loading } from './loading';
import { membersOf, type Shape } from './shape';

// Where a type of ours does not give exactly the verdicts of the decorators that it stands for.

export function noteNesting(nesting: Mark, { form, kind }: Shape, context: Context): void {
  if (!kind || form === 'either')
    context.differs(
      nesting.decorator,
      'A list in the place of an object, or an object in the place of a list, is now refused.',
    );
}

export function noteType(
  { kind, choices }: Shape,
  marks: readonly Mark[],
  isTyped: boolean,
  context: Context,
): void {
  const integer = kind === 'Integer' && marks.find(({ name }) => name === 'IsInt');
  if (integer)
    context.differs(
      integer.decorator,
      'A whole number past 2^53, which JavaScript cannot hold exactly, is now refused.',
    );
  if (
    choices?.name === 'IsEnum' &&
    membersOf(choices, context)!.some(
      ({ flags }) => flags & ts.TypeFlags.EnumLike && flags & ts.TypeFlags.NumberLike,
    )
  )
    context.differs(
      choices.decorator,
      'The name of a member of a numeric enum is now refused. Its number passes.',
    );
  const worded = isTyped && marks.find(({ options }) => options.has('message'));
  if (worded)
    context.differs(
      worded.decorator,
      'A value that is absent, null or of another type gets one issue, which may not have this message.',
    );
}

export function noteConversion(
  { node }: Effective,
  { kind, form }: Shape,
  isNested: boolean,
  loading: Loading,
  context: Context,
): void {
  const { whitelist, excludeExtraneousValues, skipMissingProperties, enableImplicitConversion } =
    context.family.settings;
  if (!loading.isRead) return;
  if (kind === 'Date' && !loading.scalar && !loading.transforms.length)
    context.differs(node, 'A date in ISO 8601 text is now read. With no @Type, only a Date object passed.');
  if (loading.model && !isNested && whitelist && !excludeExtraneousValues)
    context.differs(node, 'Unknown keys inside this field are now dropped, where they were kept or refused.');
  if (form === 'list' && isNested && skipMissingProperties)
    context.differs(node, 'A null in this list is now refused.');
  if (form !== 'single' && enableImplicitConversion && !loading.scalar && !loading.model)
    context.differs(node, 'An object in the place of this list is no longer read as an empty list.');
}
