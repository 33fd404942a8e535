import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import { DefinitionError } from 'entt-models';
import { EnTTInterceptor } from '../response/interceptor';
import { ReturnsInterceptor } from '../response/declared';
import { declared, replace } from './metadata';
import type { Route } from './route';

const anyModels = new EnTTInterceptor();

/**
 * Makes writing the models the first thing that happens to a result. A global interceptor would come too late:
 * class-transformer would have copied the hidden fields out, and an envelope would have hidden the declared type.
 */
export function bindResponse({ handler }: Route): ReturnsInterceptor | undefined {
  const interceptors = declared<unknown[]>(INTERCEPTORS_METADATA, handler) ?? [];
  const [returns, again] = interceptors.filter((each) => each instanceof ReturnsInterceptor);
  if (again) throw new DefinitionError('@Returns is given twice; for several types, use unionOf()');
  const others = interceptors.filter((each) => each !== returns);
  replace(INTERCEPTORS_METADATA, [...others, returns ?? anyModels], handler);
  return returns;
}
