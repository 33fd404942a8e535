import type { Metric } from '../workloads/workload.ts';

const units: Record<Metric, string[]> = {
  nanoseconds: ['ns', 'µs', 'ms', 's'],
  bytes: ['B', 'kB', 'MB', 'GB'],
};

export const threeDigits = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function quantity(value: number, metric: Metric): string {
  const step = Math.min(Math.max(Math.floor(Math.log10(value) / 3), 0), 3);
  return `${threeDigits(value / 1000 ** step)} ${units[metric][step]}`;
}

/** A Markdown table, padded so that it also reads well in a terminal. Columns with nothing in them are left out. */
export function table(header: string[], rows: string[][]): string {
  const used = [...header.keys()].filter((column) => rows.some((row) => row[column]));
  const cells = [header, ...rows].map((row) => used.map((column) => row[column].replaceAll('|', '\\|')));
  const widths = used.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  return cells
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
