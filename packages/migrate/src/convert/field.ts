import type { Effective } from '../analyse/inheritance';
import { checksOf, type Checks } from './checks';
import { callOf, objectOf, type Context } from './context';
import { admitsNull, agrees } from './declared';
import { accessOf, isAlwaysMapped, loadingOf } from './loading';
import { nativeChecksOf } from './native';
import { noteOutput } from './remarks';
import { mappingOf, normalizingOf } from './transforms';

/** The decorators that declare a field of a model. `isAfresh`: they take the place of all that a parent says. */
export function declarationOf(field: Effective, isAfresh: boolean, context: Context): string[] {
  const { editor, isNative } = context;
  const loading = loadingOf(field, context);
  const checks = (isNative && nativeChecksOf(field, loading, context)) || checksOf(field, loading, context);
  if (checks.shape) noteOutput(field, loading, context);
  const normalizing = isNative && checks.shape ? normalizingOf(field, checks.shape, context) : undefined;
  const mapping = normalizing
    ? []
    : mappingOf(
        field,
        checks.shape && !loading.transforms.length ? undefined : loading.scalar,
        loading,
        context,
      );
  const others = [
    ...mapping,
    ...accessOf(field, !normalizing && isAlwaysMapped(field, loading, context), context),
    ...(checks.rules.length ? [callOf(`@${editor.core('Validate')}`, ...checks.rules)] : []),
  ];
  if (!checks.type && !isAfresh) return others.length ? others : [`@${editor.core('Serializable')}()`];

  let type = checks.type ?? editor.core('Unknown');
  if (normalizing) type = callOf(editor.core('normalized'), type, ...normalizing);
  if (checks.shape && !agrees(field.node, checks.shape, context))
    type = `${type.startsWith('()') ? `(${type})` : type} as ${editor.imports.nameFor('entt-models', 'TypeSpec', 'TypeSpec', true)}`;
  const property = callOf(`@${editor.core('Property')}`, type, optionsOf(field, checks, isAfresh, context));
  return checks.isTypeLast ? [...others, property] : [property, ...others];
}

function optionsOf(
  { node }: Effective,
  { optional, nullable, isRuleless }: Checks,
  isAfresh: boolean,
  { editor }: Context,
): string | false {
  const afresh = isAfresh && 'inherit: false';
  if (isRuleless || (optional && nullable && !admitsNull(node))) {
    const name = editor.helper(isRuleless ? 'ruleless' : 'nullish');
    return afresh ? objectOf([`...${name}`, afresh]) : name;
  }
  // The compiler would ask for `| null` in the field's type, and then for changes wherever the field is read.
  const nulls = nullable && (admitsNull(node) ? 'nullable: true' : 'nullable: true as false');
  return objectOf([optional && 'optional: true', nulls, afresh]);
}
