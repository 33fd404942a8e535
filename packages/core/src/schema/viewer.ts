import type { Class } from '../shared/objects';
import { unknownContext } from './contexts';
import type { Schema } from './schema';
import type { Form } from './slot';
import { viewOf, type View } from './view';

/** A walk over models in a context. The context is misuse only if none of the models that it meets has it. */
export interface Viewer {
  context: string | undefined;
  /** The first model met, or null once one is met that has the context. */
  stranger: Schema | null | undefined;
}

export function viewFor(viewer: Viewer, model: Class, form: Form): View {
  const view = viewOf(model, form, viewer.context);
  if (view.knowsContext) viewer.stranger = null;
  else if (viewer.stranger === undefined) viewer.stranger = view.schema;
  return view;
}

export function assertContextKnown({ stranger, context }: Viewer): void {
  if (stranger) unknownContext(stranger, context!);
}
