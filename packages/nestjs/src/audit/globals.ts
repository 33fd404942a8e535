import type { ApplicationConfig } from '@nestjs/core';
import { EnTTPipe, overridesTransform } from '../request/pipe';
import { fatal, settledBy, warning, type Fault, type Finding } from './findings';
import { auditSerializer } from './results';

/** The findings that are left once the app's global pipes and interceptors are known. */
export function withGlobals(findings: readonly Finding[], config: ApplicationConfig): Finding[] {
  const pipes: unknown[] = [
    ...config.getGlobalPipes(),
    ...config.getGlobalRequestPipes().map(({ metatype }) => metatype),
  ];
  const subject = 'The app';
  const faults = [
    ...pipes.flatMap(auditGlobalPipe),
    ...config.getGlobalInterceptors().flatMap(auditSerializer),
  ];
  return [...settledBy(pipes, findings), ...faults.map((fault) => ({ ...fault, subject }))];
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
