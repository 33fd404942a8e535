import { parseArgs } from 'node:util';
import { migrateCommand } from '../../migrate/src/command';
import { checkCommand } from './check/command';
import { Failure, type Command, type Output } from './command';
import { generateCommand } from './generate/command';

const COMMANDS = new Map<string, Command>([
  ['migrate', migrateCommand],
  ['generate', generateCommand],
  ['check', checkCommand],
]);

const HELP = `Usage: ${[...COMMANDS.values()].map(({ help }) => /entt-models.*/.exec(help)).join('\n       ')}

Commands:
${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join('\n')}

For the options of a command, run: entt-models <command> --help

Exit codes:
  0  The run is complete
  1  The run found something for you to mend
  2  Nothing was done: the message says why
`;

/** Runs the command line, and gives its exit code. */
export function run(args: string[], output: Output): number {
  try {
    return dispatch(args, output);
  } catch (error) {
    // The system's errors, such as a file that may not be read, name their cause and their path.
    if (!(error instanceof Failure) && !(error as NodeJS.ErrnoException).syscall) throw error;
    output.warn(`${(error as Error).message}\n`);
    return 2;
  }
}

function dispatch(args: string[], output: Output): number {
  // An option may stand before the command's name, and its value must not be taken for that name.
  const everyOption = Object.assign({}, ...[...COMMANDS.values()].map(({ options }) => options));
  const [name] = parseArgs({ args, options: everyOption, strict: false }).positionals;
  const command = COMMANDS.get(name ?? '');
  const { values, positionals } = parse(args, command?.options ?? everyOption);
  if (values.help) return (output.print(command?.help ?? HELP), 0);
  if (!command)
    throw new Failure(`${name ? `There is no command "${name}".` : 'Name a command.'}\n\n${HELP}`);
  return command.run(positionals.slice(1), values, output);
}

function parse(args: string[], options: Command['options']): ReturnType<typeof parseArgs> {
  try {
    const help = { type: 'boolean', short: 'h' } as const;
    return parseArgs({ args, options: { ...options, help }, allowPositionals: true });
  } catch (error) {
    throw new Failure(`${(error as Error).message.split('. ')[0]}. See --help.`);
  }
}
