import type { ApplicationConfig } from '@nestjs/core';
import { EnTTPipe, overridesTransform } from '../request/pipe';
import { about, fatal, warning, type Fault, type Finding } from './findings';
import { auditSerializer } from './results';

export function globalPipesOf(config: ApplicationConfig): unknown[] {
  return [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(({ metatype }) => metatype)];
}

/** What is wrong with an app's global pipes and interceptors. */
export function auditGlobals(config: ApplicationConfig): Finding[] {
  const faults = [
    ...globalPipesOf(config).flatMap(auditGlobalPipe),
    ...config.getGlobalInterceptors().flatMap(auditSerializer),
  ];
  return about('The app', faults);
}

function auditGlobalPipe(pipe: unknown): Fault[] {
  if (!(pipe instanceof EnTTPipe)) return [];
  if (overridesTransform(pipe)) {
    return [
      fatal(
        'a global EnTTPipe overrides transform, which the module would pass by. Put it on each parameter.',
      ),
    ];
  }
  const ignored = Object.keys(pipe.options).filter((name) => name !== 'onErasedType');
  if (!ignored.length) return [];
  return [
    warning(
      `routes ignore the options of a global EnTTPipe (${ignored.join(', ')}). Give them to forRoot, or to @UsePipes.`,
    ),
  ];
}
