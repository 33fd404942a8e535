import type { Type } from '../../../core/src/server';
import type { Library } from './describe';
import type { Finding } from './findings';
import { type Lock, modelsIn } from './lock';

// No migration can be judged by its text, but it can be tried. So the lock keeps a few values as they are stored today.

const SEEDS = 5;

/** A longer sample is kept only if there is no other. */
const LONGEST = 2000;

/** The shortest, a middling and the longest of some samples. There are none of a type that cannot be sampled or stored. */
export function samplesOf(spec: unknown, library: Library): string[] | undefined {
  const texts = new Set<string>();
  for (let seed = 0; seed < SEEDS; seed++) {
    try {
      const value = library.sample(spec as Type, { seed, skipAsync: true });
      const text = JSON.stringify(library.serialize(value, { io: 'stored', as: spec as Type }));
      if (!faultOf(text, spec, library)) texts.add(text);
    } catch {
      // `tryMigrations` says so when there is no sample to try.
    }
  }
  const ordered = [...texts]
    .sort((a, b) => a.length - b.length)
    .filter((text, index) => !index || text.length <= LONGEST);
  return ordered.length
    ? [...new Set([0, ordered.length >> 1, -1].map((index) => ordered.at(index)!))]
    : undefined;
}

function faultOf(text: string, spec: unknown, library: Library): string | undefined {
  const letGo: { path: unknown[]; message: string }[] = [];
  const result = library.safeParse(spec as Type, JSON.parse(text), {
    io: 'stored',
    skipAsync: true,
    onIssue: (issue) => letGo.push(issue),
  });
  const [issue] = result.ok ? letGo : result.issues;
  return issue && `${issue.path.join('.')} ${issue.message}`.trim();
}

/** Opens the samples of each export that holds a model with a new migration. */
export function tryMigrations(
  old: Lock,
  findings: readonly Finding[],
  exported: ReadonlyMap<string, unknown>,
  library: Library,
): Finding[] {
  const migrated = findings.filter(({ verdict }) => verdict === 'migrated').map(({ place }) => place);
  return Object.entries(old.exports).flatMap(([place, { type, uses, samples }]): Finding[] => {
    const isMigrated = [place, ...modelsIn(type, old).keys()].some((name) =>
      migrated.some((each) => `${each}.`.startsWith(`${name}.`)),
    );
    if (!isMigrated || !uses.includes('stored') || !exported.has(place)) return [];
    const at = { place, use: 'stored', context: undefined } as const;
    if (!samples)
      return [{ ...at, verdict: 'unknown', change: 'has no sample to try the migration on', fix: undefined }];
    for (const text of samples) {
      const fault = faultOf(text, exported.get(place), library);
      if (fault)
        return [
          {
            ...at,
            verdict: 'break',
            change: `does not open after the migration: ${fault}`,
            fix: `Mend the migration for ${text}`,
          },
        ];
    }
    return [];
  });
}
