import { contenders } from '../contenders.ts';
import type { GeneratedModels, Modules } from './contract.ts';
import { currentContender } from './current.ts';

// Imports are dynamic so that a process loads no library but its own.

export function load<Name extends keyof Modules>(name: Name): Promise<Modules[Name]> {
  return import(`./${contenders[currentContender].library}/${name}.js`);
}

export function loadGenerated(set: 'crowd' | 'startup'): Promise<GeneratedModels> {
  return import(`../../dist/generated/${contenders[currentContender].library}-${set}.js`);
}
