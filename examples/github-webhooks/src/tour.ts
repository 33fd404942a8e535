import { ValidationError, parse } from 'entt-models';
import { damage } from './damage.ts';
import { describeEvent } from './describe.ts';
import { type GitHubEvent, IssuesEvent, eventModels } from './models/events.ts';
import { type Sample, samples } from './samples.ts';

interface Parsed extends Sample {
  event: GitHubEvent;
}

function printCounts(parsed: Parsed[]): void {
  console.log(
    `Parsed ${parsed.length} payloads from @octokit/webhooks-examples (MIT). The first of each kind:`,
  );
  for (const name of Object.keys(eventModels)) {
    const group = parsed.filter((sample) => sample.name === name);
    console.log(
      `  ${String(group.length).padStart(2)} ${name.padEnd(12)}  ${describeEvent(group[0]!.event)}`,
    );
  }
}

function printTimestamps(parsed: Parsed[]): void {
  console.log('\nrepository.created_at comes in two forms, and is a Date either way:');
  for (const name of ['issues', 'push']) {
    const { payload, event } = parsed.find((sample) => sample.name === name)!;
    // The payload has just been parsed, so it has a repository.
    const sent = JSON.stringify((payload.repository as Record<string, unknown>).created_at);
    console.log(`  ${name.padEnd(6)}  ${sent.padEnd(22)}  ->  ${event.repository.createdAt.toISOString()}`);
  }
}

function printDamaged(): void {
  const { payload } = samples.find(({ name }) => name === 'issues')!;
  try {
    IssuesEvent.parse(damage(payload));
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    console.log(`\nA damaged payload gives one error that lists every fault:\n${error.message}`);
  }
}

/** What the example shows when it is given no file. */
export function printTour(): void {
  const parsed = samples.map((sample) => ({
    ...sample,
    event: parse(eventModels[sample.name], sample.payload),
  }));
  printCounts(parsed);
  printTimestamps(parsed);
  printDamaged();
  console.log('\nTry a payload of your own: npm start -- payload.json');
}
