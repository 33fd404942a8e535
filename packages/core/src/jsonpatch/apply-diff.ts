import { factoryOf } from '../construct/factory';
import { jsonOf } from '../history/wire-pairs';
import { NO_OPTIONS } from '../issues/call-options';
import { ValidationError } from '../issues/errors';
import { wrongType } from '../issues/problems';
import { loadMode, type LoadOptions } from '../load/options';
import { deepCopy, fillForTrial } from '../construct/working-copy';
import { Call } from '../plan/call';
import { planFor } from '../plan/plan';
import { schemaOfInstance } from '../schema/schema';
import { noteView } from '../schema/view';
import { isPlain, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { EDIT, INITIAL, RESTORE, storeInput, type StoreMode } from '../state/access';
import { keepExtra } from '../state/extras';
import { modelType } from '../types/model';
import { batch } from '../watch/update';
import { Document } from './document';
import { newIssues } from './new-issues';
import { runOperations } from './operations';
import { Origins } from './origins';
import { edit } from './read-model';
import { readValue } from './read-value';
import type { Rewriting, Write } from './rewriting';

export type ApplyDiffOptions = Omit<LoadOptions, 'source' | 'defaults' | 'io'>;

const OPTIONS = /^(services|context|unknownKeys|messages|limits|skipAsync)$/;

/**
 * Applies a JSON Patch (RFC 6902) to the wire form of an instance, which is what `serialize` writes: all of it in
 * one event, or none of it and a `ValidationError`.
 */
export function applyDiff<T extends object>(
  instance: T,
  operations: unknown,
  options: ApplyDiffOptions = NO_OPTIONS,
): T {
  const { model, name } = schemaOfInstance(instance);
  // Rules wait for the check of the whole result.
  const plan = planFor(
    loadMode(options, OPTIONS).with('io', 'output').with('rules', false).with('migrates', false),
    model,
  );
  if (!Object.isExtensible(instance)) throw new TypeError(`A frozen or sealed ${name} cannot be changed`);
  const { unknownKeys, ...checking } = options;
  const { context, limits } = options;

  const original = jsonOf(instance, { context, limits, omitEmpty: false }) as Members;
  const document = new Document(original);
  const reading = new Call(options);
  runOperations(document, operations, reading);
  if (!isPlain(document.root) && !reading.count) reading.add(wrongType('an object'));
  if (reading.count) throw new ValidationError(reading.issues(), 'JSON Patch');
  if (document.root === original) return instance;

  const rewrite = (target: object, storeMode: StoreMode, writes: Write[]): void => {
    const call = new Call(options, 'skip');
    noteView(call, plan.view);
    const rewriting: Rewriting = {
      call,
      document,
      origins: new Origins(target, original, document, context),
      storeMode,
      mayEdit: true,
      writes,
      extras: [],
      done: new Set(),
      read(type, place, mode, depth) {
        return readValue(type, place, mode, this, depth);
      },
    };
    const base = { instance: target, wire: original, view: plan.view };
    call.walk((wire) => edit(plan, wire as Members, base, rewriting, 0), document.root);
    call.assert(modelType(model));
    for (const extra of rewriting.extras) keepExtra(...extra);
  };

  // It is tried on a copy, so that nobody sees the changes until they are known to be good.
  const copies = new Map<object, object>();
  const tried: Write[] = [];
  rewrite(deepCopy(instance, copies, fillForTrial), INITIAL, tried);
  const issues = newIssues(instance, copies, tried, checking);
  if (issues.length) throw new ValidationError(issues, name);
  // A root is edited in place, so its constructor is asked whether it would accept the result.
  const verdict = new Call(options);
  factoryOf(plan.schema)?.build(plan.schema, copies.get(toRaw(instance))!, verdict);
  verdict.assert(modelType(model));

  batch(instance, () => {
    const writes: Write[] = [];
    try {
      rewrite(instance, EDIT, writes);
    } catch (error) {
      // A setter may depend on private state, which the copy did not have.
      for (const [target, field, old] of writes.reverse()) storeInput(target, field, old, RESTORE, undefined);
      throw error;
    }
  });
  return instance;
}
