export interface Example {
  page: string;
  /** The line of its first fence. */
  line: number;
  /** Padded with blank lines, so that a line of the code has the number that it has on the page. */
  code: string;
  runs: boolean;
}

/** A fault that a line of a page can be blamed for. */
export class PageError extends Error {
  constructor(page: string, line: number, reason: string) {
    super(`${page}:${line}: ${reason}`);
  }
}

const FENCE = /^[ \t]*(?<fence>`{3,})(?<info>[^`\n]*)\n(?<body>[^]*?)^[ \t]*\k<fence>[ \t]*$/gm;

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** Each `ts` block of a page as a module, with its `continue` blocks. */
export function examplesOf(page: string, markdown: string): Example[] {
  const examples: Example[] = [];
  for (const { groups, index } of markdown.matchAll(FENCE)) {
    const [language, ...flags] = groups!.info!.trim().split(/\s+/);
    const line = lineAt(markdown, index);
    if (language === 'typescript') throw new PageError(page, line, 'write "ts", or the block goes unchecked');
    if (language !== 'ts') continue;

    const unknown = flags.find((flag) => flag !== 'continue' && flag !== 'no-run');
    if (unknown) throw new PageError(page, line, `a block takes "continue" and "no-run", not "${unknown}"`);
    const previous = flags.includes('continue') ? examples.at(-1) : undefined;
    if (flags.includes('continue') && !previous) throw new PageError(page, line, 'no block to continue');

    const before = previous?.code ?? '';
    const code = before + '\n'.repeat(line + 1 - lineAt(before, before.length)) + groups!.body;
    const runs = !flags.includes('no-run') && (previous?.runs ?? true);
    // A `no-run` ending must not stop the blocks before it from running.
    if (previous?.runs === runs) previous.code = code;
    else examples.push({ page, line, code, runs });
  }
  return examples;
}
