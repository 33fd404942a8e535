import { lengthOf } from '../rules/length';
import { expressionOf, type Hints, said, sizesIn } from './hints';
import type { Random, Range } from './random';
import { textMatching } from './regexp';

const WORD =
  'oak|elm|ivy|fern|lake|moss|reed|amber|birch|cedar|coral|maple|river|canyon|harbor|meadow|willow|granite|juniper';

/**
 * Text of each format, as expressions: first what looks sane, and then what can have any length. Hosts and addresses
 * are those that are set aside for examples.
 */
function formatsFor(hints: Hints): Record<string, string[]> {
  const [version] = said(hints, 'version');
  const [schemes = ['https']] = said(hints, 'schemes');
  const scheme = `(${schemes.join('|').replace(/[+.]/g, '\\$&')})://`;
  const date = '202[0-5]-(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])';
  const clock = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d';
  const email = [
    `(${WORD})(\\.(${WORD})|\\d\\d)?@example\\.(com|org)`,
    '[a-z]+@(example|[a-z]+)\\.[a-z]{1,3}',
  ];
  const ipv4 = ['(192\\.0\\.2|198\\.51\\.100|203\\.0\\.113)\\.[1-9]\\d?', '1\\d{0,2}(\\.1\\d{0,2}){3}'];
  const ipv6 = ['2001:db8::[1-9a-f]{1,4}', '::[1-9]{0,4}|[1-9a-f]{1,4}(:[1-9a-f]{1,4}){7}'];
  const uri = [
    `${scheme}example\\.(com|org)(/(${WORD})){0,3}`,
    `${scheme}(example|[a-z]{1,9})\\.org(/[a-z]*)?`,
  ];
  return {
    email,
    'idn-email': email,
    uri,
    'uri-reference': uri,
    'uri-template': uri,
    uuid: [`[\\da-f]{8}-[\\da-f]{4}-${version ?? 4}[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}`],
    ipv4,
    ipv6,
    ip: version === 6 ? ipv6 : version ? ipv4 : [ipv4[0]!, ...ipv6, ...ipv4],
    hostname: [`(${WORD})\\.example\\.com`],
    date: [date],
    time: [`${clock}Z`],
    'date-time': [`${date}T${clock}Z`, `${date}T${clock}(\\.\\d+)?(Z|\\+0\\d:00)`],
    duration: ['P[1-9]D|PT[1-9][HMS]'],
    identifier: [WORD, '[a-z]\\w*'],
    byte: ['([A-Za-z\\d]{4})+'],
    boolean: ['true|false'],
    integer: ['[1-9]\\d{0,3}'],
    decimal: ['[1-9]\\d{0,2}\\.\\d\\d'],
    hex: ['[\\da-f]{24}', '[\\da-f]+'],
    other: ['[A-Z]{2,3}', '[ -~]*', '\\d+'],
  };
}

/** Text that fits the hints, as far as a few tries get. A `wild` one is for when the usual kind has been refused. */
export function drawText(hints: Hints, random: Random, isWild: boolean): string {
  const sizes = sizesIn(hints, 'Length');
  const patterns = patternsIn(hints);
  const anchored = patterns.filter(({ source }) => /[$^]/.test(source));
  const formats = isWild || said(hints, 'format').length ? formatsFor(hints) : {};
  const named = said(hints, 'format').find((format) => Object.hasOwn(formats, format));
  // A function of the user's may want any format, and does not say which.
  const format = formats[named] ?? (isWild ? random.pick(Object.values(formats)) : undefined);
  let text = '';
  for (let tries = 0; tries < 40; tries++) {
    const isFromPattern = anchored.length > 0 && (!named || isWild || tries > 20) && random.chance(0.5);
    // Without the flag u, an expression counts two for a character that a length counts once.
    const aim: Range = isWild ? [sizes[0], 2 * sizes[1]] : sizes;
    if (isFromPattern) text = textMatching(random.pick(anchored), aim, random);
    else if (format)
      text = textMatching(new RegExp(tries || isWild ? random.pick(format) : format[0]!), sizes, random);
    else text = words(sizes, random);
    for (const pattern of patterns) if (!pattern.test(text)) text = withMatch(text, pattern, sizes, random);
    const length = lengthOf(text);
    if (length >= sizes[0] && length <= sizes[1] && patterns.every((pattern) => pattern.test(text))) break;
  }
  return text;
}

function patternsIn(hints: Hints): RegExp[] {
  const all = [...said(hints, 'pattern').map((source) => expressionOf(source)), ...said(hints, 'expression')];
  // The later of two knows its flags.
  const bySource = new Map<string, RegExp>(all.filter(Boolean).map((pattern) => [pattern.source, pattern]));
  return [...bySource.values()];
}

/** Whole words, if the lengths allow. */
function words(sizes: Range, random: Random): string {
  const length = random.size(sizes, 16);
  let text = '';
  while (text.length < length) text += `${text && ' '}${random.pick(WORD.split('|'))}`;
  return text.length > sizes[1] || length === sizes[0] ? text.slice(0, length).replace(/ $/, 's') : text;
}

/** The text, with a match in place of some of it. */
function withMatch(text: string, pattern: RegExp, [least, most]: Range, random: Random): string {
  const isFirst = pattern.source.startsWith('^');
  const isLast = pattern.source.endsWith('$');
  const match = textMatching(pattern, [isFirst && isLast ? least : 0, most], random);
  const cut = random.chance(0.5) ? Math.min(match.length, text.length) : random.between(0, text.length);
  const start = isFirst ? 0 : isLast ? text.length - cut : random.between(0, text.length - cut);
  return text.slice(0, start) + match + (isLast ? '' : text.slice(start + cut));
}
