import { Failure, type Command } from '../../cli/src/command';
import { isSupported, settingsFrom, type Settings } from './analyse/settings';
import { diffOf } from './edit/diff';
import { migrate } from './migrate';
import { writeAll } from './project/files';
import { loadTypeScript } from './project/typescript';
import { pathOf, reportOf } from './report';

const HELP = `Usage: entt-models migrate [options] <paths...>

Converts the classes of class-validator and class-transformer in these files and folders to models.
Your pipes and calls go on as they are. It prints a diff, the classes that it leaves and why,
every difference in behaviour, and what is left to do before those packages can be uninstalled.

Options:
  --write        Change the files, and print no diff
  --native       Trust the TypeScript types, and use built-in types and rules. This is stricter,
                 and the report lists where
  --pipe <json>  The options of your ValidationPipe, where they cannot be read from the source,
                 such as '{"whitelist":true}'
  -h, --help     Show this

Exit codes:
  0  The run is complete, though it may have left classes
  1  A file does not parse, and was left
  2  Nothing was done: the message says why
`;

const options = {
  write: { type: 'boolean' },
  native: { type: 'boolean' },
  pipe: { type: 'string' },
} as const;

export const migrateCommand: Command<typeof options> = {
  summary: 'Converts the classes of class-validator and class-transformer to models',
  help: HELP,
  options,
  run(paths, values, output) {
    if (!paths.length) throw new Failure(`Name the files or folders to convert.\n\n${HELP}`);
    const assumed = values.pipe === undefined ? undefined : settingsIn(values.pipe);
    loadTypeScript(process.cwd());
    const migration = migrate(paths, { assumed, isNative: !!values.native }, output.progress);
    if (values.write) writeAll(migration.changes);
    else
      for (const { path, before, after } of migration.changes)
        output.print(`${diffOf(pathOf(path), before, after)}\n`);
    output.print(reportOf(migration, !!values.write));
    return migration.broken.length ? 1 : 0;
  },
};

function settingsIn(json: string): Settings {
  let options: Record<string, unknown>;
  try {
    const { transformOptions, transform, ...others } = JSON.parse(json.trim().startsWith('{') ? json : '');
    options = { ...others, ...transformOptions };
  } catch {
    throw new Failure(`--pipe takes an object in JSON, such as '{"whitelist":true}'`);
  }
  const stray = Object.keys(options).find((key) => !isSupported(key));
  if (stray)
    throw new Failure(
      `--pipe has no use for "${stray}". Give only the options that decide what is accepted.`,
    );
  return settingsFrom(options);
}
