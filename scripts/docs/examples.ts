export interface Example {
  page: string;
  /** The line of its first fence. */
  line: number;
  /** Padded with blank lines, so that a line of the code has the number that it has on the page. */
  code: string;
  runs: boolean;
}

export interface Block {
  language: string;
  /** The words after the language on the fence. */
  flags: string[];
  /** The path in a `file=` flag. */
  file: string | undefined;
  body: string;
  line: number;
}

/** The page whose `file=` blocks make one project, which test/getting-started builds and runs. */
export const TUTORIAL = 'docs/getting-started.md';

/** The page whose `file=` blocks are files of test/nuxt, which compares them. */
export const NUXT_PAGE = 'docs/nuxt.md';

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

/** The fenced blocks of a page, in order. */
export function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(FENCE)].map(({ groups, index }) => {
    const [language = '', ...flags] = groups!.info!.trim().split(/\s+/);
    const file = flags.find((flag) => flag.startsWith('file='))?.slice('file='.length);
    return { language, flags, file, body: groups!.body!, line: lineAt(markdown, index) };
  });
}

/** A page without its code. Every line keeps its number. */
export function proseOf(markdown: string): string {
  return markdown.replace(FENCE, (block) => block.replace(/.+/g, ''));
}

/** Each `ts` block of a page as a module, with its `continue` blocks. */
export function examplesOf(page: string, markdown: string): Example[] {
  const examples: Example[] = [];
  for (const { language, flags, file, body, line } of blocksOf(markdown)) {
    if (file && (page === TUTORIAL || page === NUXT_PAGE)) continue;
    if (language === 'typescript') throw new PageError(page, line, 'write "ts", or the block goes unchecked');
    if (language !== 'ts') continue;

    const unknown = flags.find((flag) => flag !== 'continue' && flag !== 'no-run');
    if (unknown) throw new PageError(page, line, `a block takes "continue" and "no-run", not "${unknown}"`);
    const previous = flags.includes('continue') ? examples.at(-1) : undefined;
    if (flags.includes('continue') && !previous) throw new PageError(page, line, 'no block to continue');

    const before = previous?.code ?? '';
    const code = before + '\n'.repeat(line + 1 - lineAt(before, before.length)) + body;
    const runs = !flags.includes('no-run') && (previous?.runs ?? true);
    // A `no-run` ending must not stop the blocks before it from running.
    if (previous?.runs === runs) previous.code = code;
    else examples.push({ page, line, code, runs });
  }
  return examples;
}
