import { declarationsOf, inheritFields } from '../schema/inheritance';
import { declarationOf, type FieldRecord } from '../schema/registry';
import { chainOf, type Class } from '../shared/objects';
import { foreign } from '../types/model';

/** The fields of a class after inheritance, with no lazy type called and nothing of another library's among them. */
function recordsOf(model: Class): Map<string, FieldRecord> {
  const lineage = new Set(chainOf(model).reverse().flatMap(declarationsOf));
  return new Map([...inheritFields([...lineage])].map(([name, { record }]) => [name, record]));
}

/** The registry, for this package's own adapters. It is no part of the API, and may change in any release. */
export const forAdapters = { declarationOf, declarationsOf, recordsOf, foreign };
