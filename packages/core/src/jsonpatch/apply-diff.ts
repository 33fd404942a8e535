import { apply, POLICIES } from '../edit/apply';
import { NO_OPTIONS, ValidationError } from '../issues/errors';
import { wrongType } from '../issues/issue';
import { AS_GIVEN } from '../load/lenient';
import { loadMode, type LoadOptions } from '../load/options';
import { Call } from '../plan/call';
import { planFor } from '../plan/plan';
import { schemaOfInstance } from '../schema/schema';
import { noteView } from '../schema/view';
import { isPlain, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { Document, runOperations } from './document';
import { Origins } from './origins';
import { edit, type Rewriting } from './rewrite';
import { LongLists } from './wire';

export type ApplyDiffOptions = Omit<LoadOptions, 'source' | 'defaults' | 'io'>;

const OPTIONS = /^(services|context|unknownKeys|messages|limits|skipAsync|onIssue)$/;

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
  const { context, limits } = options;
  // Each operation goes through the parts that those before it have cut a list into, which must cost less than the list.
  const longest = limits || !Array.isArray(operations) ? Infinity : operations.length ** 2;
  const lists = new LongLists(instance, { context, limits, omitEmpty: false }, longest);
  const document = new Document(lists);
  const reading = new Call(options);
  runOperations(document, operations, reading);
  if (!isPlain(document.root) && !reading.count) reading.add(wrongType('an object'));
  if (reading.count) throw new ValidationError(reading.issues(), 'JSON Patch');
  if (document.root === lists.wire) return instance;

  let origins = new Origins(instance, lists.wire, document, context);
  // An instance that changes may also be in a part of a list that no operation named.
  if (origins.changed.length && lists.hidesAny(origins.changed)) {
    document.get([]);
    origins = new Origins(instance, lists.wire, document, context);
  }
  // To let a value go for one bad operation would lose what the instance held.
  const call = new Call({ ...options, ...AS_GIVEN }, 'skip');
  noteView(call, plan.view);
  const rewriting: Rewriting = {
    call,
    document,
    origins,
    mayEdit: true,
    writes: [],
    itemChecks: new Map(),
    copies: new Map(),
    done: new Set(),
  };
  const base = { instance, wire: lists.wire, view: plan.view };
  call.walk((wire) => edit(plan, wire as Members, base, rewriting, 0), document.root);
  call.assert(modelType(model));
  apply(instance, rewriting.writes, POLICIES.checked, options);
  return instance;
}
