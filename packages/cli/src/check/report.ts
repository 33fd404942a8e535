import { remember } from '../../../core/src/shared/objects';
import type { Finding, Verdict } from './findings';
import { areSame, type Form, type Lock, own } from './lock';

const HEADINGS: Readonly<Record<Verdict | 'accepted', string>> = {
  break: 'These changes break something:',
  unknown: 'These changes cannot be judged, so look at each yourself:',
  migrated: 'These changes are left to a new migration, which does not run on a patch, a query or a form:',
  accepted: 'You accepted these changes:',
};

const USES: Readonly<Record<Form, string>> = { stored: 'stored data', input: 'input', output: 'output' };

/** One line for each change, with the uses and the contexts that it was found in. */
export function reportOf(findings: readonly Finding[], accepted: readonly string[]): string {
  const sections = Object.entries(HEADINGS).map(([heading, text]) => {
    const changes = new Map<string, Finding[]>();
    for (const finding of findings) {
      const { place, change, verdict } = finding;
      if ((verdict !== 'migrated' && accepted.includes(place) ? 'accepted' : verdict) !== heading) continue;
      remember(changes, `${place} ${change}`, () => []).push(finding);
    }
    const lines = [...changes.keys()].sort().map((change) => {
      const alike = changes.get(change)!;
      const fix = heading === 'break' ? fixOf(alike) : '';
      return `  ${change} (${usesOf(alike)})\n${fix && `    ${fix}.\n`}`;
    });
    return lines.length ? `${text}\n${lines.join('')}\n` : '';
  });
  return sections.join('');
}

function usesOf(findings: readonly Finding[]): string {
  const uses = findings.map(({ use, context }) =>
    findings.some((other) => other.use === use && !other.context)
      ? USES[use]
      : `${USES[use]} in the context "${context}"`,
  );
  return [...new Set(uses)].join(', ');
}

function fixOf(findings: readonly Finding[]): string {
  const { fix = 'Undo the change', change } = findings[0]!;
  const mayMigrate =
    findings.some(({ use }) => use === 'stored') && !/migration|version|exported/.test(change);
  return mayMigrate ? `${fix}. For stored data, a migration will do too` : fix;
}

/** The exports, models and fields that two locks differ in. */
export function placesChanged(old: Lock, next: Lock): string[] {
  const keysOf = (one: object = {}, other: object = {}): string[] => Object.keys({ ...one, ...other });
  const exports = keysOf(old.exports, next.exports).filter(
    (name) => !areSame(own(old.exports, name)?.type, own(next.exports, name)?.type),
  );
  const models = keysOf(old.models, next.models).flatMap((name) => {
    const [before, after] = [own(old.models, name), own(next.models, name)];
    if (!before || !after) return name;
    const fields = keysOf(before.fields, after.fields).filter(
      (key) => !areSame(own(before.fields, key), own(after.fields, key)),
    );
    return [
      ...(areSame({ ...before, fields: 0 }, { ...after, fields: 0 }) ? [] : [name]),
      ...fields.map((key) => `${name}.${key}`),
    ];
  });
  return [...new Set([...exports, ...models])].sort();
}
