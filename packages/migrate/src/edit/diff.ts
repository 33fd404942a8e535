const CONTEXT = 3;

/** A unified diff, which `git apply` takes. */
export function diffOf(path: string, before: string, after: string): string {
  const lines = compare(linesOf(before), linesOf(after));
  const isShown = (index: number): boolean =>
    lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((line) => line[0] !== ' ');
  const count = (start: number, end: number, absent: string): number =>
    lines.slice(start, end).filter((line) => line[0] !== absent).length;
  let diff = `--- a/${path}\n+++ b/${path}\n`;
  for (let start = 0; start < lines.length; start++) {
    if (!isShown(start)) continue;
    let end = start;
    while (end < lines.length && isShown(end)) end++;
    const [old, next] = ['+', '-'].map(
      (absent) => `${count(0, start, absent) + 1},${count(start, end, absent)}`,
    );
    const body = lines
      .slice(start, end)
      .map((line) => (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`));
    diff += `@@ -${old} +${next} @@\n${body.join('')}`;
    start = end;
  }
  return diff;
}

function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/);
}

/** Each line behind its sign. After a change it goes on at the nearest lines that agree. */
function compare(before: readonly string[], after: readonly string[]): string[] {
  const lines: string[] = [];
  let [left, right] = [0, 0];
  const nextMatch = (): [number, number] => {
    for (let distance = 0; distance < before.length - left + after.length - right; distance++) {
      for (let removed = 0; removed <= distance && left + removed < before.length; removed++) {
        if (before[left + removed] === after[right + distance - removed])
          return [left + removed, right + distance - removed];
      }
    }
    return [before.length, after.length];
  };
  while (left < before.length || right < after.length) {
    const [oldEnd, newEnd] = nextMatch();
    while (left < oldEnd) lines.push(`-${before[left++]}`);
    while (right < newEnd) lines.push(`+${after[right++]}`);
    if (left < before.length) lines.push(` ${before[left]}`);
    left++;
    right++;
  }
  return lines;
}
