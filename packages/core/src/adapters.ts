import { childAt } from './compare/contents';
import { compareInParts } from './compare/parts';
import { rereading } from './dump/instance';
import { dumping } from './dump/serialize';
import { fileIn, hasJsonText, toFormData } from './dump/text';
import { editWithAside } from './history/timeline';
import { AS_GIVEN, lenientCall, readLeniently } from './load/lenient';
import { wordIssue } from './plan/call';
import { declarationsOf, inheritFields } from './schema/inheritance';
import { declarationOf, type FieldRecord, schemas } from './schema/registry';
import { forgetPlans } from './settings';
import { chainOf, type Class } from './shared/objects';
import { recordType } from './types/containers';
import { foreign, modelType } from './types/model';
import { Unknown } from './types/unknown';
import { checkInParts } from './validate/parts';

/** The fields of a class after inheritance, with no lazy type called and nothing of another library's among them. */
function recordsOf(model: Class): Map<string, FieldRecord> {
  const lineage = new Set(chainOf(model).reverse().flatMap(declarationsOf));
  return new Map([...inheritFields([...lineage])].map(([name, { record }]) => [name, record]));
}

/**
 * Installs what the bridge knows. A model that was used before then may lack its other half, and a `WeakMap` cannot be
 * listed, so each old schema is looked at when it is next asked for.
 */
function adopt(bridge: Required<typeof foreign>): void {
  Object.assign(foreign, bridge);
  const earlier = schemas.get.bind(schemas);
  const current: typeof schemas = new WeakMap();
  const met = new WeakSet<object>();
  const carryOver = (model: object): ReturnType<typeof earlier> => {
    const schema = met.has(model) ? undefined : earlier(model);
    if (!schema) return undefined;
    met.add(model);
    if (bridge.halfOf(model as Class)) return undefined;
    current.set(model, schema);
    return schema;
  };
  schemas.get = (model) => current.get(model) ?? carryOver(model);
  schemas.set = (model, schema) => current.set(model, schema);
  schemas.delete = (model) => (met.add(model), current.delete(model));
  forgetPlans();
}

/** The stored form, without the proof that it comes back equal. A draft has gaps, which its reader has to see to. */
function writeStored(instance: object): unknown {
  return dumping({ io: 'stored' }, (dump) => dump.root(Unknown, instance, 0));
}

/** A lenient read of output that runs no `set` function. */
function castAsHeld(model: Class, output: unknown): unknown {
  return readLeniently(modelType(model), output, rereading('output'), lenientCall(AS_GIVEN));
}

/** What this package's own adapters need beyond the API. It is no part of the API, and may change in any release. */
export const forAdapters = {
  declarationOf,
  declarationsOf,
  recordsOf,
  foreign,
  adopt,
  childAt,
  castAsHeld,
};

/** The same for the Vue form. A bundler keeps all of an object or none, so no other adapter may use this one. */
export const forForms = {
  checkInParts,
  compareInParts,
  childAt,
  editWithAside,
  wordIssue,
  recordType,
  writeStored,
  toFormData,
  fileIn,
  hasJsonText,
};
