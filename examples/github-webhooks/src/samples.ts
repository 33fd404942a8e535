import { createRequire } from 'node:module';
import { type EventName, eventModels } from './models/events.ts';

export interface Sample {
  name: EventName;
  payload: Record<string, unknown>;
}

// The package is one JSON file, and importing JSON as a module prints a warning on some versions of Node 20.
const catalogue: { name: string; examples: Record<string, unknown>[] }[] = createRequire(import.meta.url)(
  '@octokit/webhooks-examples',
);

const isModelled = (name: string): name is EventName => Object.hasOwn(eventModels, name);

/** Every payload of the modelled events in @octokit/webhooks-examples (MIT). */
export const samples: Sample[] = catalogue.flatMap(({ name, examples }) =>
  isModelled(name) ? examples.map((payload) => ({ name, payload })) : [],
);
