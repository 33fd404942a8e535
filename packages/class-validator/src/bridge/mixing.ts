import { forAdapters } from 'entt-models';
import { hide, type Loose } from '../shared';
import { halfOf } from './foreign/half';
import { holding, INSIDE_A_MODEL, isDecorated } from './foreign/model-of';
import { exclusions } from './peers/transformer';
import { answerValidator } from './written/verdicts';
import { answerTransformer } from './written/wire';

/** Lets each library run the other's classes. Where the ESM and the CJS build are both loaded, the first does that. */
export function mixFamilies(): void {
  if ('~mixed' in exclusions) return;
  hide(exclusions, '~mixed', true);
  answerValidator();
  answerTransformer();
  forAdapters.adopt({
    halfOf,
    typeOf: (type: Loose) => (isDecorated(type) ? holding(type, INSIDE_A_MODEL) : undefined),
  });
}
