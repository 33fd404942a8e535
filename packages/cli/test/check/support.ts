import * as library from 'entt-models';
import { loadTypeScript } from '../../../migrate/src/project/typescript';
import { describe } from '../../src/check/describe';
import { parseLock, printLock } from '../../src/check/lock';
import { noting } from '../../src/check/origins';

loadTypeScript(process.cwd());

/** The library as the command gives it to a module. */
export const entt = noting(library);

/** The lock of some exports, after a trip through its file. */
export const lockOf = (exported: object) =>
  parseLock(printLock(describe(new Map(Object.entries(exported)), entt)), 'the lock');
