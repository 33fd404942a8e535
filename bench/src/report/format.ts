import type { Metric } from '../workloads/workload.ts';

const timeUnits = ['ns', 'µs', 'ms', 's'];
const units: Record<Metric, string[]> = {
  nanoseconds: timeUnits,
  cpuNanoseconds: timeUnits,
  bytes: ['B', 'kB', 'MB', 'GB'],
};

export const threeDigits = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function quantity(value: number, metric: Metric): string {
  // Rounded first, or 999.7 ns would be written as 1,000 ns.
  const step = Math.min(Math.max(Math.floor(Math.log10(Number(value.toPrecision(3))) / 3), 0), 3);
  return `${threeDigits(value / 1000 ** step)} ${units[metric][step]}`;
}

/**
 * A Markdown table, padded as Prettier pads one, which also reads well in a terminal.
 * Columns with nothing in them are left out, and columns of figures are aligned right.
 */
export function table(header: string[], rows: string[][]): string {
  const columns = header.flatMap((title, index) => {
    const cells = rows.map((row) => row[index].replaceAll('|', '\\|'));
    if (!cells.some(Boolean)) return [];
    const width = Math.max(3, title.length, ...cells.map((cell) => cell.length));
    const isFigures = cells.every((cell) => /^(\+?\d|$)/.test(cell));
    const rule = (isFigures ? ':' : '').padStart(width, '-');
    return [[title, rule, ...cells].map((cell) => (isFigures ? cell.padStart(width) : cell.padEnd(width)))];
  });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}
