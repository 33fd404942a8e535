import { gapNotes } from '../checks/gaps.ts';
import { contenders, ours } from '../contenders.ts';
import type { Environment } from '../runner/environment.ts';
import { type Result, best } from '../runner/results.ts';
import { workloads } from '../workloads/index.ts';
import { quantity } from './format.ts';

const charted = ['realistic', 'flat', 'small', 'order', 'github', 'invalid', 'serialize', 'route'];
const width = 860;
const barStart = 240;
const barSpace = 300;
const rowHeight = 19;
const aside = 'fill="#59636e" font-size="11"';

/** Bars are linear. A peer's beyond this many times the median is cut, or it would flatten the rest. Ours never are. */
const cutOff = 6;

const escape = (content: string): string => content.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const text = (x: number, y: number, content: string, attributes = ''): string =>
  `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;

function drawBar(result: Result, time: number, scale: number, y: number): string[] {
  const isOurs = ours.includes(result.contender);
  const length = Math.max(1, Math.round(Math.min(time / scale, 1) * barSpace));
  const end = barStart + length;
  // Plain objects and wire names are the norm among the peers, and are left to the tables.
  const gaps = (['copy', 'strip', 'dates'] as const).filter((gap) => result.rounds[0].gaps.includes(gap));
  return [
    text(
      barStart - 8,
      y,
      contenders[result.contender].label,
      `text-anchor="end"${isOurs ? ' font-weight="bold"' : ''}`,
    ),
    `<rect x="${barStart}" y="${y - 11}" width="${length}" height="13" fill="${isOurs ? '#0b62d6' : '#a8b1bb'}"/>`,
    time > scale ? `<path d="M${end - 22} ${y + 3}l7 -15" stroke="#fff" stroke-width="5"/>` : '',
    text(end + 6, y, quantity(time, 'nanoseconds')),
    gaps.length > 0 ? text(end + 62, y, gaps.map((gap) => gapNotes[gap]).join('; '), aside) : '',
  ];
}

/** One panel for each of the main workloads that the run measured. */
export function drawChart(environment: Environment, results: Result[]): string {
  const parts: string[] = [];
  let y = 8;
  for (const { id, title } of workloads.filter((workload) => charted.includes(workload.id))) {
    const isServer = id === 'route';
    const heading = isServer ? `${title}: the server's CPU time` : title;
    const bars = results
      .filter(({ workload }) => workload === id)
      .flatMap((result) => {
        const time = best(result, isServer ? 'cpuNanoseconds' : 'nanoseconds');
        return time === undefined ? [] : { result, time };
      })
      .sort((first, second) => first.time - second.time);
    if (bars.length === 0) continue;

    const ownTimes = bars.filter(({ result }) => ours.includes(result.contender)).map(({ time }) => time);
    const longest = Math.max(bars[bars.length >> 1].time * cutOff, ...ownTimes);
    // The margin lets a cut bar be visibly the longest.
    const scale = 1.15 * Math.max(...bars.map(({ time }) => time).filter((time) => time <= longest));
    parts.push(text(16, (y += rowHeight + 6), heading, 'font-size="14" font-weight="bold"'));
    for (const { result, time } of bars) parts.push(...drawBar(result, time, scale, (y += rowHeight)));
    y += 8;
  }
  const legend = 'Shorter is faster. Each panel has a scale of its own, and a broken bar is off that scale.';
  for (const line of [legend, `${environment.machine}.`]) parts.push(text(16, (y += rowHeight), line, aside));

  const height = y + 14;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">`,
    '<title>Time for one operation, by library</title>',
    // A background of its own keeps the chart readable on a dark page.
    `<rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    ...parts.filter(Boolean),
    '</svg>\n',
  ].join('\n');
}
