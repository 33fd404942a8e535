import { create, DefinitionError, Unknown, ValidationError, type FieldInfo } from 'entt-models';
import { plainModel } from '../model-class';
import { UNWORDED, type RawIssue } from './issues';
import { modelTypeOf } from './kinds';
import { loadValue } from './load';
import type { Path } from './paths';
import { isPrivateAccess, unreachable } from './private-state';

/** The issues for what an assignment threw. An error that is not the value's fault is thrown on. */
export function issuesForThrown(
  error: unknown,
  field: FieldInfo | undefined,
  path: Path,
  value: unknown,
): readonly RawIssue[] {
  // A field with `reject: 'throw'`.
  if (error instanceof ValidationError) return error.issues;
  if (isPrivateAccess(error)) throw unreachable(`The setter of "${path.join('.')}"`, error);
  const isConverting = field?.hasOwnAccessors || typeof field?.options.set === 'function';
  if (!isConverting || error instanceof DefinitionError) throw error;

  // A load of a stand-in throws it once more, so that the issue is the very one that the server would find.
  const key = String(path.at(-1));
  const set = (): never => {
    throw error;
  };
  const standIn = modelTypeOf(plainModel('Setter', { [key]: { type: Unknown, set } }));
  const result = loadValue(standIn, { [key]: value }, (outer, input) =>
    create(outer, input, { messages: UNWORDED }),
  );
  if (result.ok) throw error;
  return result.issues;
}
