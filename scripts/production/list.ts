// The list of error codes. The page of the manual is its only copy.

export const PAGE = 'docs/error-codes.md';

const IN_USE = '## In use';
const RETIRED = '## Retired';

/** The sentence of each code, retired or not. Code 1 is first. */
export function readList(page: string): string[] {
  const entries = Array.from(
    page.matchAll(/^- E(\d+): `(.*)`$/gm),
    ([, code, text]) => [Number(code), text!] as const,
  ).sort(([a], [b]) => a - b);
  return entries.map(([code, text], index) => {
    if (code !== index + 1)
      throw new Error(`${PAGE} must list each code once and for good, and E${index + 1} is not next`);
    return text;
  });
}

/** The page for these sentences. Each keeps its code, a new one gets the next, and one that is gone is retired. */
export function withSentences(page: string, sentences: readonly string[]): string {
  const unfit = sentences.find((text) => /[`\n]/.test(text));
  if (unfit) throw new Error(`${PAGE} cannot hold a backtick or a line break: ${unfit}`);
  const earlier = readList(page);
  const all = [...earlier, ...new Set(sentences.filter((text) => !earlier.includes(text)))];
  const section = (heading: string, isInUse: boolean): string => {
    const lines = all.flatMap((text, index) =>
      sentences.includes(text) === isInUse ? `- E${index + 1}: \`${text}\`\n` : [],
    );
    return lines.length ? `\n${heading}\n\n${lines.join('')}` : '';
  };
  const [introduction] = page.split(`\n${IN_USE}\n`);
  return introduction + section(IN_USE, true) + section(RETIRED, false);
}

/** A message of the production build, as the other builds word it. */
export function spellOut(message: string, list: readonly string[]): string {
  return message.replace(
    /\bE(\d+) (\[.*\]) \(see docs\/error-codes\.md in entt-models\)$/,
    (_, code: string, json: string) => {
      const values = JSON.parse(json) as string[];
      return list[Number(code) - 1]!.replace(/\{(\d+)\}/g, (_, place: string) => values[Number(place) - 1]!);
    },
  );
}
