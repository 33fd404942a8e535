import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isPlain } from '../../../core/src/shared/objects';
import { isType } from '../../../core/src/types/type';
import { readContent } from '../../../migrate/src/project/files';
import { loadTypeScript } from '../../../migrate/src/project/typescript';
import { type Command, Failure, type Output } from '../command';
import { replaceFile } from '../replace-file';
import { compare } from './compare';
import { describe, type Library } from './describe';
import { loadModules } from './load';
import { areSame, contentsOf, type Lock, own, parseLock, printLock } from './lock';
import { placesChanged, reportOf } from './report';
import { samplesOf, tryMigrations } from './samples';

const HELP = `Usage: entt-models check [options] <modules...>

Compares the models and types that these modules export with a lock file, and finds the changes
that would stop stored data from opening, lose some of it, or break a client. It runs the modules.

Options:
  --write            Make the lock, or bring it up to date. It refuses a change that is not safe
  --accept <place>   With --write, accept the changes at one place, such as Order.notes. Repeat it for more
  --lock <file>      Default: entt-models.lock.json
  --tsconfig <file>  Default: the nearest to each file
  -h, --help         Show this

Exit codes:
  0  The lock is up to date
  1  A change breaks something, or cannot be judged
  2  Nothing was done: the message says why
  3  No change breaks anything, but the lock does not have them yet: run with --write
`;

const options = {
  write: { type: 'boolean' },
  accept: { type: 'string', multiple: true },
  lock: { type: 'string' },
  tsconfig: { type: 'string' },
} as const;

export const checkCommand: Command<typeof options> = {
  summary: 'Finds the changes to your models that would break stored data or a client',
  help: HELP,
  options,
  run(paths, { write, accept = [], lock: path = 'entt-models.lock.json', tsconfig }, output) {
    if (!paths.length) throw new Failure(`Name the module that exports your models.\n\n${HELP}`);
    if (accept.length && !write) throw new Failure('--accept goes with --write.');
    const missing = [...paths, tsconfig ?? []]
      .flat()
      .find((each) => !statSync(each, { throwIfNoEntry: false })?.isFile());
    if (missing) throw new Failure(`There is no file ${missing}`);
    if (!write && !existsSync(path))
      throw new Failure(`There is no ${path}. To make it, add --write, and commit the file.`);
    const old = existsSync(path) ? parseLock(readContent(path).text, path) : undefined;

    const files = paths.map((each) => realpathSync(each));
    loadTypeScript(dirname(files[0]!), 'check <module>');
    // A module may have opened a connection or started a timer, which would keep the process alive.
    setTimeout(() => process.exit(), 500).unref();
    const { modules, library } = loadModules(files, tsconfig && resolve(tsconfig));
    try {
      return check({ old, path, write, accept, library, exported: exportsOf(modules, library) }, output);
    } catch (error) {
      if (error instanceof Failure || (error as NodeJS.ErrnoException).syscall) throw error;
      throw new Failure(`The models cannot be read: ${String(error)}`);
    }
  },
};

/** The models and types among some exports, and in the namespaces among them. */
function exportsOf(modules: readonly unknown[], library: Library): Map<string, unknown> {
  const found = new Map<string, unknown>();
  const isSpec = (value: unknown): boolean =>
    Array.isArray(value)
      ? value.length === 1 && isSpec(value[0])
      : typeof value === 'function'
        ? library.isModel(value)
        : isType(value);
  function visit(value: unknown, path: readonly string[]): void {
    const name = path.join('.') || 'default';
    if (isSpec(value)) {
      if ((found.get(name) ?? value) !== value)
        throw new Failure(`Two modules export something named ${name}. Give each a --lock of its own.`);
      found.set(name, value);
    } else if (isPlain(value) && path.length < 2)
      for (const key of Object.keys(value)) visit(value[key], [...path, key]);
  }
  for (const module of modules) visit(module, []);
  if (!found.size)
    throw new Failure('No model or type is exported. Name the module that exports your models.');
  return found;
}

interface Job {
  readonly old: Lock | undefined;
  readonly path: string;
  readonly write: boolean | undefined;
  readonly accept: readonly string[];
  readonly library: Library;
  readonly exported: ReadonlyMap<string, unknown>;
}

function check({ old, path, write, accept, library, exported }: Job, output: Output): number {
  const next = describe(exported, library);
  const compared = old ? compare(old, next) : [];
  const findings = old ? [...compared, ...tryMigrations(old, next, compared, exported, library)] : [];
  const places = [
    ...new Set(findings.filter(({ verdict }) => verdict !== 'migrated').map(({ place }) => place)),
  ].sort();
  const stray = accept.find((place) => !places.includes(place));
  if (stray)
    throw new Failure(
      `There is nothing to accept at ${stray}.${places.length ? ` There is at ${places.join(', ')}.` : ''}`,
    );
  output.print(reportOf(findings, accept));

  if (places.some((place) => !accept.includes(place))) {
    const flags = places.map(
      (place) => `--accept ${/^[\w.]+$/.test(place) ? place : `'${place.replaceAll(`'`, `'\\''`)}'`}`,
    );
    output.print(
      `${write ? `${path} was not changed. ` : ''}If you mean these changes, run again with: --write ${flags.join(' ')}\n`,
    );
    return 1;
  }
  const changed = old && placesChanged(old, next);
  if (changed?.length === 0) return (output.print(`The models match ${path}.\n`), 0);
  if (changed && !findings.length) output.print(`These changes are safe: ${changed.join(', ')}\n`);
  if (!write) {
    output.print(
      `Run again with --write, and commit ${path}. Until then, undoing a change would go unnoticed.\n`,
    );
    return 3;
  }
  output.progress('Drawing samples');
  const exports = Object.entries(next.exports).map(([name, { type, uses: all }]) => {
    const before = own(old?.exports, name);
    if (before && areSame(contentsOf(before.type, old!), contentsOf(type, next))) return [name, before];
    const uses = before?.uses ?? all;
    return [
      name,
      { type, uses, samples: uses.includes('stored') ? samplesOf(exported.get(name), library) : undefined },
    ];
  });
  replaceFile(path, printLock({ ...next, exports: Object.fromEntries(exports) }));
  output.print(`Wrote ${path}. Exports: ${exported.size}. Models: ${Object.keys(next.models).length}.\n`);
  return 0;
}
