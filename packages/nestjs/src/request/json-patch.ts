import { UnsupportedMediaTypeException } from '@nestjs/common';
import {
  applyDiff,
  clone,
  defineModel,
  enumOf,
  equals,
  pattern,
  schemaOf,
  Unknown,
  validateAsync,
  ValidationError,
  type ApplyDiffOptions,
  type FieldInfo,
  type Issue,
  type PatchOptions,
} from 'entt-models';
import { fieldNamed, isMapped, modelOf, partsOf, sourcesOf } from '../models';
import { valueIn, type Class } from '../shared';
import { MERGE_PATCH } from './media-types';

const pointer = { type: String, rules: /* @__PURE__ */ pattern(/^(\/|$)/) };

export const JsonPatchOperation = /* @__PURE__ */ defineModel('JsonPatchOperation', {
  op: enumOf(['add', 'remove', 'replace', 'move', 'copy', 'test']),
  path: pointer,
  from: { ...pointer, optional: true },
  value: { type: Unknown, optional: true },
});

/** A JSON Patch that waits for its instance. */
export interface Operations {
  readonly list: unknown;
  /** The type of its parameter, which says what a client may change. */
  readonly model: Class;
  readonly options: PatchOptions;
}

const waiting = new WeakMap<object, Operations>();

export function notForJsonPatch(): Error {
  return new UnsupportedMediaTypeException(
    `This route takes no JSON Patch. Send ${MERGE_PATCH} or application/json`,
  );
}

/**
 * What a handler gets in the place of the changes. They are not known without the instance, and a handler that looks
 * at them, perhaps to see whether the caller may make them, must not find none. So any look refuses the request.
 */
export function changesFor(operations: Operations): object {
  const refuse = (): never => {
    throw notForJsonPatch();
  };
  // Nest and its pipes ask every value whether it is a promise.
  const get = (_target: object, key: PropertyKey): undefined => (key === 'then' ? undefined : refuse());
  const changes = new Proxy(
    {},
    {
      get,
      set: refuse,
      deleteProperty: refuse,
      has: refuse,
      ownKeys: refuse,
      getOwnPropertyDescriptor: refuse,
    },
  );
  waiting.set(changes, operations);
  return changes;
}

export function operationsBehind(changes: unknown): Operations | undefined {
  return waiting.get(changes as object);
}

/** `applyDiff`, with async rules, and within what the parameter's type allows. */
export async function applyOperations<T extends object>(
  instance: T,
  { list, model, options: declared }: Operations,
  { context, services, messages, limits, unknownKeys }: PatchOptions,
): Promise<T> {
  const options = { context, services, messages, limits, unknownKeys, skipAsync: true };
  const asDeclared = { ...options, context: declared.context };
  // What the parameter's class would pass over must not be applied to the instance.
  if (model !== instance.constructor)
    await rehearse(viewOf(instance, model), list, { ...asDeclared, unknownKeys: 'reject' });
  else if (context !== declared.context) await rehearse(instance, list, asDeclared);
  await rehearse(instance, list, options);
  return applyDiff(instance, list, options);
}

/** The fields of an instance that another model has. */
function viewOf(instance: object, model: Class): object {
  const isAlike = (field: FieldInfo): boolean => {
    const own = fieldNamed(instance, field.name);
    return !!own && (field.computed || readsAlike(field, own, isMadeFrom(model, instance)));
  };
  if (!schemaOf(model).fields.every(isAlike)) throw notForJsonPatch();
  return clone(instance, { target: new (model as new () => object)() });
}

/** The instance is edited by its own class, which would not convert a value as another does, or narrow a nested model. */
function readsAlike(field: FieldInfo, own: FieldInfo, isRelated: boolean): boolean {
  const special = ({ type }: FieldInfo): unknown[] =>
    partsOf(type).flatMap((part): unknown =>
      part.wrapped || part['~kind'] === 'codec' ? [part] : (modelOf(part) ?? []),
    );
  const hasCode = (each: FieldInfo): boolean => !!each.options.set || isMapped(each, 'input');
  return (
    special(field).every((each) => special(own).includes(each)) &&
    (!hasCode(field) || (isRelated && hasCode(own)))
  );
}

function isMadeFrom(model: Class, instance: object): boolean {
  return instance instanceof model || sourcesOf(model).some((source) => isMadeFrom(source, instance));
}

/** Refuses the operations if they leave a copy with an issue that is new, or that is about a new value. */
async function rehearse(instance: object, list: unknown, options: ApplyDiffOptions): Promise<void> {
  const copy = applyDiff(clone(instance), list, options);
  const after = await asyncIssuesOf(copy, options);
  const before = after.length ? await asyncIssuesOf(instance, options) : [];
  const isOld = ({ code, path }: Issue): boolean =>
    before.some((old) => old.code === code && equals(old.path, path)) &&
    (!path.length || equals(valueIn(instance, path), valueIn(copy, path)));
  const issues = after.filter((issue) => !isOld(issue));
  if (issues.length) throw new ValidationError(issues, 'JSON Patch');
}

function asyncIssuesOf(
  instance: object,
  { context, services, messages }: ApplyDiffOptions,
): Promise<Issue[]> {
  return validateAsync(instance, { context, services, messages }).then(
    () => [],
    (error: unknown) => (error instanceof ValidationError ? error.issues : Promise.reject(error as Error)),
  );
}
