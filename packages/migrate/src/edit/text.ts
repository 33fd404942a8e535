import type { Node, SourceFile } from 'typescript';

export interface Edit {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** Removes a node with its line, if nothing else is on that, and otherwise with the spaces beside it. */
export function removal(node: Node): Edit {
  return removalOf(node.getSourceFile(), node.getStart(), node.end);
}

export function removalOf(file: SourceFile, start: number, end: number): Edit {
  const before = file.text.slice(start - file.getLineAndCharacterOfPosition(start).character, start);
  const [after, spaces = '', lineEnd] = /^([ \t]*)(\r\n?|\n)?/.exec(file.text.slice(end, end + 200))!;
  if (!lineEnd) return { file, start, end: end + spaces.length, text: '' };
  const indent = before.length - before.trimEnd().length;
  return { file, start: start - indent, end: before.trim() ? end : end + after.length, text: '' };
}

/** Edits do not overlap, except that two removals may both claim the spaces between them. */
export function applyEdits(original: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const { start, end, text } of [...edits].sort(
    (one, other) => one.start - other.start || one.end - other.end,
  )) {
    result += original.slice(position, Math.max(position, start)) + text;
    position = Math.max(position, end);
  }
  return result + original.slice(position);
}
