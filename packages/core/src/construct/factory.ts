import type { Report } from '../issues/report';
import type { Plan } from '../plan/plan';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import type { Read } from '../types/type';

/** How the instances of a class with `construct` are made. */
export interface Factory {
  /** A reader that fills a draft by a plan, and then makes the instance of it. */
  reader(plan: Plan, draftReader: (plan: Plan) => Read): Read;
  /** The instance for a filled draft. What the class throws is reported, or without a report thrown on. */
  build(schema: Schema, draft: object, report?: Report): object;
  copy(schema: Schema, original: object, copyValue: (value: unknown, field?: Field) => unknown): object;
}

export function factoryOf(schema: Schema): Factory | undefined {
  return schema.factory as Factory | undefined;
}
