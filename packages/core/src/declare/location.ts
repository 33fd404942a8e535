import { misuse } from '../issues/errors';
import type { Mapping } from '../schema/options';
import { toList } from '../shared/objects';
import type { FieldDecorator } from '../typing/field-decorator';
import { fieldDecorator } from './field-decorator';

/** Where a field is read from: a dotted path, or several to try in turn. `\\.` is a dot within a key. */
export function from(paths: string | readonly string[], map?: Mapping): FieldDecorator {
  return fieldDecorator(() => ({ from: checked(toList(paths)), fromMap: map }));
}

/** Where a field is written to: a dotted path. */
export function to(path: string, map?: Mapping): FieldDecorator {
  return fieldDecorator(() => ({ to: checked([path])[0], toMap: map }));
}

function checked(paths: readonly string[]): readonly string[] {
  return paths.length && paths.every((path) => typeof path === 'string')
    ? paths
    : misuse('a path must be text');
}
