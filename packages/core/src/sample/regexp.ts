import { remember } from '../shared/objects';
import type { Random, Range } from './random';

// Writes text for a regular expression. Anchors and look-arounds write nothing, so the caller tests the result.

/** A part of an expression, with the lengths that its text may have. */
interface Part {
  readonly least: number;
  readonly most: number;
  /** Text as near to the length as it can get. `captures` has the text of each group so far. */
  write(length: number, random: Random, captures: Map<Part, string>): string;
}

const parts = /* @__PURE__ */ new Map<string, Part>();

/** Text that is likely to match, and to have a length in the range. */
export function textMatching(expression: RegExp, [least, most]: Range, random: Random): string {
  const part = remember(parts, String(expression), () => parseExpression(expression));
  const fits = (length: number): number => Math.min(Math.max(length, part.least), part.most);
  return part.write(random.size([fits(least), fits(most)], 16), random, new Map());
}

function parseExpression({ source, flags }: RegExp): Part {
  const isUnicode = /[uv]/.test(flags);
  const groups = new Map<string, Part>();
  const allGroups = new RegExp(`${source}|`, flags).exec('')!;
  let opened = 0;
  let rest = source;

  function take(token: RegExp): RegExpExecArray | null {
    const match = token.exec(rest);
    rest = rest.slice(match?.[0].length ?? 0);
    return match;
  }

  function alternatives(): Part {
    const options: Part[] = [];
    do {
      const items: Part[] = [];
      while (/^[^|)]/.test(rest)) items.push(counted(atom()));
      options.push(sequence(items));
    } while (take(/^\|/));
    take(/^\)/);
    return choice(options);
  }

  function counted(part: Part): Part {
    const [, sign, least, comma, most] = take(/^(?:([*+?])|\{(\d+)(,)?(\d*)\})\??/) ?? [];
    if (sign) return repeat(part, sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity);
    return least ? repeat(part, +least, comma ? +(most || Infinity) : +least) : part;
  }

  function atom(): Part {
    if (take(/^(?:[$^]|\\[bB])/)) return sequence([]);
    if (take(/^\(\?<?[=!]/)) return (alternatives(), sequence([]));
    if (take(/^\(\?[a-z-]*:/)) return alternatives();
    const group = take(/^\((?:\?<(.+?)>)?/);
    if (group) {
      const number = ++opened;
      const part = capture(alternatives());
      groups.set(`${number}`, part).set(group[1] ?? '', part);
      return part;
    }
    // Where there is no such group, the same spelling stands for characters.
    const [reference, number, name] = /^\\(?:([1-9]\d*)|k<(.+?)>)/.exec(rest) ?? [];
    if (reference && (number ? +number < allGroups.length : allGroups.groups)) {
      rest = rest.slice(reference.length);
      return echo(groups.get(number ?? name!));
    }
    return character(characterSource(), flags.replace(/[^isuv]/g, ''), source);
  }

  function characterSource(): string {
    if (!rest.startsWith('[')) return take(isUnicode ? UNICODE_CHARACTER : CHARACTER)![0];
    if (!flags.includes('v')) return take(/^\[(?:\\[^]|[^\]])*\]/)![0];
    let text = '';
    for (let depth = 0; !text || depth > 0;) {
      const [token] = take(/^\\?[^]/)!;
      depth += token === '[' ? 1 : token === ']' ? -1 : 0;
      text += token;
    }
    return text;
  }

  return alternatives();
}

const CHARACTER = /^(?:\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|[0-3][0-7]{0,2}|[4-7][0-7]?|[^])|[^])/;
const UNICODE_CHARACTER = /^(?:\\(?:[pPu]\{.+?\}|u[dD][89abAB]..\\u[dD][c-fC-F]..|u.{4}|x..|c.|[^])|[^])/u;

/** The engine knows what a class or an escape stands for, so it is asked about one character after another. */
function character(source: string, flags: string, whole: string): Part {
  const isLiteral = !/^[[\\.]/.test(source);
  const test = isLiteral ? undefined : new RegExp(`^${source}$`, flags);
  const members = test ? membersOf(test, whole) : [source];
  const plain = members.filter((each) => /[a-z\d]/i.test(each));
  return {
    least: 1,
    most: 1,
    write: (_length, random) => random.pick(plain.length && random.chance(0.8) ? plain : members) ?? '',
  };
}

/** Those in printable ASCII or in the expression. Failing that, the first few in Unicode, which new versions leave as they are. */
function membersOf(test: RegExp, whole: string): string[] {
  const ascii = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  const members = [...new Set([...ascii, ...whole])].filter((each) => test.test(each));
  if (members.length) return members;
  for (let code = 0, end = 0x110000; code < end; code++) {
    if (!test.test(String.fromCodePoint(code))) continue;
    if (members.push(String.fromCodePoint(code)) === 1) end = Math.min(end, code + 128);
  }
  return members;
}

/** Unlike `*`, it takes no times infinity for none. */
function times(count: number, length: number): number {
  return count && length && count * length;
}

function sequence(items: readonly Part[]): Part {
  // What the items from each index on take together.
  const ends: Range[] = [[0, 0]];
  for (const { least, most } of [...items].reverse())
    ends.push([ends.at(-1)![0] + least, ends.at(-1)![1] + most]);
  ends.reverse();
  return {
    least: ends[0]![0],
    most: ends[0]![1],
    write(length, random, captures) {
      let left = length;
      const texts = items.map((item, index) => {
        const [least, most] = ends[index + 1]!;
        const fits = (share: number): number => Math.min(Math.max(share, item.least), item.most);
        const text = item.write(random.between(fits(left - most), fits(left - least)), random, captures);
        left -= [...text].length;
        return text;
      });
      return texts.join('');
    },
  };
}

function choice(options: readonly Part[]): Part {
  return {
    least: Math.min(...options.map(({ least }) => least)),
    most: Math.max(...options.map(({ most }) => most)),
    write(length, random, captures) {
      const fitting = options.filter(({ least, most }) => least <= length && length <= most);
      return random.pick(fitting.length ? fitting : options).write(length, random, captures);
    },
  };
}

function repeat(part: Part, least: number, most: number): Part {
  return {
    least: times(least, part.least),
    most: times(most, part.most),
    write(length, random, captures) {
      const fits = (count: number): number => Math.min(Math.max(count, least), most);
      const fewest = length && Math.max(1, Math.ceil(length / (part.most || length)));
      const count = random.between(fits(fewest), fits(Math.floor(length / (part.least || 1))));
      return sequence(Array<Part>(count).fill(part)).write(length, random, captures);
    },
  };
}

function capture(inner: Part): Part {
  const group: Part = {
    ...inner,
    write: (length, random, captures) =>
      captures.set(group, inner.write(length, random, captures)).get(group)!,
  };
  return group;
}

/** A reference to a group that has not ended yet matches empty text. */
function echo(group: Part | undefined): Part {
  return group
    ? { ...group, write: (_length, _random, captures) => captures.get(group) ?? '' }
    : sequence([]);
}
