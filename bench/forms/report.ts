import { quantity, table, threeDigits } from '../src/report/format.ts';
import type { Environment } from '../src/runner/environment.ts';
import { verdict, type Verdict } from '../src/targets.ts';
import { contenders, type Contender, type Measurement } from './contract.ts';
import type { Options, Result } from './schedule.ts';

const figures = [
  { title: 'Mounting', refused: false, key: 'mount' },
  { title: 'Keystroke', refused: false, key: 'keystroke' },
  { title: 'Keystroke after a failed submit', refused: true, key: 'keystroke' },
] as const;

function median(result: Result | undefined, key: keyof Measurement): number | undefined {
  if (!result?.rounds.length || result.failure !== undefined) return undefined;
  const values = result.rounds.map((round) => round[key]).sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

const find = (results: Result[], contender: Contender, rows: number, refused: boolean): Result | undefined =>
  results.find((one) => one.contender === contender && one.rows === rows && one.refused === refused);

const rowsRendered = (results: Result[]): number[] =>
  results.flatMap(({ rounds }) => rounds.map((round) => round.rowsRendered));

export function writeMarkdown(environment: Environment, options: Options, results: Result[]): string {
  const lines = results
    .filter(({ refused }) => !refused)
    .map(({ contender, rows }) => {
      const both = results.filter((one) => one.contender === contender && one.rows === rows);
      const times = figures.map(({ refused, key }) => {
        const time = median(find(results, contender, rows, refused), key);
        return time === undefined ? '' : quantity(time * 1e6, 'nanoseconds');
      });
      const rendered = rowsRendered(both);
      const notes = both.flatMap(({ failure, skipped, rounds }) => {
        if (failure !== undefined) return `FAILED: ${failure}`;
        return skipped && rounds.length === 0 ? `skipped: over ${options.limitSeconds} s` : [];
      });
      return [
        rows.toLocaleString('en'),
        contenders[contender],
        ...times,
        rendered.length === 0 ? '' : threeDigits(Math.max(...rendered)),
        [...new Set(notes)].join('; '),
      ];
    });
  const versions = Object.entries(environment.versions).map((entry) => entry.join(' '));
  return [
    `\`${environment.command}\` on ${environment.machine}, with ${versions.join(', ')}. Each time is the median of ${options.rounds} rounds.`,
    table(['Rows', 'Form', ...figures.map(({ title }) => title), 'Rows rendered', 'Notes'], lines),
    '',
  ].join('\n\n');
}

/** A target whose figure is missing for entt-models is missed. One with no peer to compare with is left out. */
export function judgeTargets(results: Result[]): Verdict[] {
  const sizes = [...new Set(results.map(({ rows }) => rows))];
  return sizes.flatMap((rows) =>
    figures.flatMap(({ title, refused, key }) => {
      const of = (contender: Contender, size = rows, what: keyof Measurement = key): number =>
        median(find(results, contender, size, refused), what) ?? Infinity;
      const what = `${title}, ${rows.toLocaleString('en')} rows`;
      // The faster peer is the one with the faster keystroke.
      const peer =
        of('regle', rows, 'keystroke') <= of('vee-validate', rows, 'keystroke') ? 'regle' : 'vee-validate';
      const verdicts: Verdict[] = [];
      if (of(peer) < Infinity)
        verdicts.push(verdict(what, contenders[peer], of('entt') / of(peer), key === 'mount' ? 1.2 : 1));
      if (key === 'mount') return verdicts;
      verdicts.push(verdict(what, 'one row rendered', of('entt', rows, 'rowsRendered'), 1));
      if (sizes.includes(rows / 10))
        verdicts.push(verdict(what, 'a tenth of the rows', of('entt') / of('entt', rows / 10), 1.5));
      return verdicts;
    }),
  );
}
