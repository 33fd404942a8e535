// Runs checks side by side, after building, installing and packing once what they need.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { concurrently, type CloseEvent, type ConcurrentlyCommandInput } from 'concurrently';
import { build } from '../shared/prepare';
import { root } from '../shared/workspace';
import { checks, type Check } from './checks';

const groups = [...new Set(checks.map(({ group }) => group))];
const namesIn = (group: string): string[] =>
  checks.flatMap((check) => (check.group === group ? check.name : []));

const USAGE = `Usage: npm run check -- [--except] [group or check...]

With no name, it runs them all. With --except, it runs all but those that are named.

${groups.map((group) => `  ${group.padEnd(10)}${namesIn(group).join(', ')}`).join('\n')}`;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments(): { values: { except?: boolean; help?: boolean }; positionals: string[] } {
  try {
    const options = { except: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    refuse(`${(error as Error).message.split('. ')[0]}.`);
  }
}

function choose(names: string[], except: boolean): Check[] {
  const isNamedBy = (check: Check, name: string): boolean => check.name === name || check.group === name;
  const unknown = names.find((name) => !checks.some((check) => isNamedBy(check, name)));
  if (unknown !== undefined) refuse(`There is no group or check "${unknown}".`);
  if (!names.length) return checks;
  const chosen = checks.filter((check) => names.some((name) => isNamedBy(check, name)) !== except);
  return chosen.length ? chosen : refuse('That leaves nothing to check.');
}

function preparationsFor(chosen: Check[]): ConcurrentlyCommandInput[] {
  const folders = new Set(chosen.flatMap(({ installs }) => installs ?? []));
  const pack = { name: 'pack', command: 'npm pack --silent --pack-destination .cache' };
  return [
    ...Array.from(folders, (folder) => ({
      name: `install ${folder}`,
      command: `tsx scripts/prepare.ts ${folder}`,
    })),
    ...(chosen.some(({ packs }) => packs) ? [pack] : []),
  ];
}

/** Goes on after a failure, to show them all, and ends the process if there was one. */
async function runAll(commands: ConcurrentlyCommandInput[]): Promise<void> {
  if (!commands.length) return;
  const { result } = concurrently(commands, { cwd: root, maxProcesses: availableParallelism(), group: true });
  const ended = await result.catch((events: CloseEvent[]) => events);
  // An interrupt is reported as a success, and the commands after it do not run.
  const hasPassed = ({ exitCode, killed }: CloseEvent): boolean => exitCode === 0 && !killed;
  for (const event of ended.toSorted((one, other) => one.index - other.index)) {
    const seconds = event.timings.durationSeconds.toFixed(0).padStart(4);
    console.log(`${hasPassed(event) ? 'ok    ' : 'FAILED'} ${seconds} s  ${event.command.name}`);
  }
  if (ended.filter(hasPassed).length < commands.length) process.exit(1);
}

const { values, positionals } = readArguments();
if (values.help) console.log(USAGE);
else {
  const chosen = choose(positionals, values.except ?? false);
  const preload = `--require ${JSON.stringify(join(root, 'scripts/shared/optimize-later.cjs'))}`;
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${preload}`;
  build();
  await runAll(preparationsFor(chosen));
  await runAll(chosen);
}
