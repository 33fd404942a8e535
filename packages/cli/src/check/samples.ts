import type { Type } from '../../../core/src/server';
import type { Key } from '../../../core/src/issues/issue';
import { entriesOf, isPlain, member } from '../../../core/src/shared/objects';
import type { Library } from './describe';
import type { Finding } from './findings';
import { areSame, type Lock, type ModelEntry, modelsIn, own } from './lock';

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

/** `kept` are the keys that must still have a value once the text has been opened. */
function faultOf(
  text: string,
  spec: unknown,
  library: Library,
  kept?: ReadonlySet<string>,
): string | undefined {
  const letGo: { path: unknown[]; message: string }[] = [];
  const result = library.safeParse(spec as Type, JSON.parse(text), {
    io: 'stored',
    skipAsync: true,
    onIssue: (issue) => letGo.push(issue),
  });
  const [issue] = result.ok ? letGo : result.issues;
  if (issue) return `${issue.path.join('.')} ${issue.message}`.trim();
  if (!kept || !result.ok) return undefined;
  const lost = lostIn(
    JSON.parse(text),
    library.serialize(result.value, { io: 'stored', as: spec as Type }),
    kept,
  );
  return lost && `${lost.join('.')} is lost`;
}

function lostIn(before: unknown, after: unknown, kept: ReadonlySet<string>): Key[] | undefined {
  // A migration may filter or sort a list.
  const isAlike = Array.isArray(before)
    ? Array.isArray(after) && before.length === after.length
    : isPlain(after);
  for (const [key, value] of (isAlike && entriesOf(before)) || []) {
    const now = member(after, String(key));
    const lost = now !== undefined ? lostIn(value, now, kept) : value !== null && kept.has(String(key)) && [];
    if (lost) return [key, ...lost];
  }
  return undefined;
}

/** The stored keys that some models have only in fields which have not changed. */
function unchangedKeys(models: ReadonlyMap<string, ModelEntry>, next: Lock): Set<string> {
  const fields = [...models].flatMap(([name, model]) =>
    Object.entries(model.fields).map(([key, field]) => ({
      keys: field.stored ?? [],
      isSame: areSame(field, own(own(next.models, name)?.fields, key)),
    })),
  );
  const changed = fields.flatMap(({ keys, isSame }) => (isSame ? [] : keys));
  return new Set(fields.flatMap(({ keys }) => keys).filter((key) => !changed.includes(key)));
}

/** Opens the samples of each export that holds a model with a new migration. */
export function tryMigrations(
  old: Lock,
  next: Lock,
  findings: readonly Finding[],
  exported: ReadonlyMap<string, unknown>,
  library: Library,
): Finding[] {
  const migrated = findings.filter(({ verdict }) => verdict === 'migrated').map(({ place }) => place);
  return Object.entries(old.exports).flatMap(([place, { type, uses, samples }]): Finding[] => {
    const models = modelsIn(type, old);
    const isMigrated = [place, ...models.keys()].some((name) =>
      migrated.some((each) => `${each}.`.startsWith(`${name}.`)),
    );
    if (!isMigrated || !uses.includes('stored') || !exported.has(place)) return [];
    const at = { place, use: 'stored', context: undefined } as const;
    if (!samples)
      return [{ ...at, verdict: 'unknown', change: 'has no sample to try the migration on', fix: undefined }];
    const kept = unchangedKeys(models, next);
    for (const text of samples) {
      const fault = faultOf(text, exported.get(place), library, kept);
      if (fault)
        return [
          {
            ...at,
            verdict: 'break',
            change: `does not open whole after the migration: ${fault}`,
            fix: `Mend the migration for ${text}`,
          },
        ];
    }
    return [];
  });
}
