import { childAt } from './compare/contents';
import { compareInParts } from './compare/parts';
import { editWithAside } from './history/timeline';
import { wordIssue } from './plan/call';
import { declarationsOf, inheritFields } from './schema/inheritance';
import { declarationOf, type FieldRecord, schemas } from './schema/registry';
import { forgetPlans } from './settings';
import { chainOf, type Class } from './shared/objects';
import { foreign } from './types/model';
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

/** What this package's own adapters need beyond the API. It is no part of the API, and may change in any release. */
export const forAdapters = {
  declarationOf,
  declarationsOf,
  recordsOf,
  foreign,
  adopt,
  checkInParts,
  compareInParts,
  childAt,
  editWithAside,
  wordIssue,
};
