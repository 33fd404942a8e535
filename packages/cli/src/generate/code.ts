// Lays out code. Text from a schema enters the output only through `literal` and the comments here.

const WIDTH = 100;

/** A group stays on one line if it fits there, and otherwise has a line for each item. */
export type Code =
  string | { readonly open: string; readonly items: readonly Code[]; readonly close: string };

type Entries = Record<string, Code | false | undefined>;

/** What could end a line or hide the text around it, and halves of characters. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

export function visible(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(INVISIBLE, (character) => character.split('').map(escape).join(''));
}

export function call(name: string, ...items: Code[]): Code {
  const [only] = items;
  // The brackets of a single argument stay beside those of the call.
  if (items.length === 1 && typeof only === 'object' && /^[[{]/.test(only.open))
    return around(`${name}(`, only, ')');
  return { open: `${name}(`, items, close: ')' };
}

export function list(items: readonly Code[]): Code {
  return { open: '[', items, close: ']' };
}

/** An object of the entries that have a value. */
export function object(entries: Entries): Code {
  const keyOf = (key: string): string =>
    key === '__proto__' ? `['__proto__']` : /^[a-z_$][\w$]*$/i.test(key) ? key : quoted(key);
  const items = Object.entries(entries).flatMap(([key, value]) =>
    value ? around(`${keyOf(key)}: `, value) : [],
  );
  return items.length ? { open: '{ ', items, close: ' }' } : '{}';
}

/** A last argument for options, if one has a value. */
export function ifAny(options: Entries): Code[] {
  return Object.values(options).some(Boolean) ? [object(options)] : [];
}

export function around(before: string, code: Code, after = ''): Code {
  if (typeof code === 'string') return before + code + after;
  return { open: before + code.open, items: code.items, close: code.close + after };
}

export function quoted(text: string): string {
  return `'${visible(text.replace(/['\\]/g, '\\$&').replace(/\n/g, '\\n'))}'`;
}

/** JSON data, or a regular expression. */
export function literal(value: unknown): Code {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return list(value.map(literal));
  if (value instanceof RegExp) {
    // TypeScript checks a literal, and refuses much that is allowed without the `u` flag.
    const isPlain = value.unicode && visible(value.source) === value.source;
    return isPlain
      ? String(value)
      : call('new RegExp', ...[value.source, value.flags].filter(Boolean).map(quoted));
  }
  if (typeof value !== 'object' || value === null) return String(value);
  return object(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, literal(item)])));
}

export function flat(code: Code): string {
  return typeof code === 'string' ? code : code.open + code.items.map(flat).join(', ') + code.close;
}

export function fits(line: string): boolean {
  return line.length <= WIDTH;
}

export function linesOf(code: Code, indent = ''): string[] {
  const line = indent + flat(code);
  if (typeof code === 'string' || !code.items.length || fits(line)) return [line];
  const items = code.items.flatMap((item) => linesOf(around('', item, ','), `${indent}  `));
  return [indent + code.open.trimEnd(), ...items, indent + code.close.trimStart()];
}

/** A declaration that ends in a union of types. */
export function typed(start: string, options: readonly string[], end: string, indent = ''): string[] {
  const line = `${indent}${start} ${options.join(' | ')}${end}`;
  if (fits(line) || options.length < 2) return [line];
  return [
    indent + start,
    ...options.map((one, index) => `${indent}  | ${one}${index === options.length - 1 ? end : ''}`),
  ];
}

/** An `@` is escaped, as tools take `@ts-ignore` or `@internal` for an order. Only `tags` are written as they are. */
export function docComment(
  paragraphs: readonly (string | false | undefined)[],
  tags: readonly string[],
  indent = '',
): string[] {
  const text = paragraphs
    .flatMap((one) => (one && one.trim()) || [])
    .join('\n\n')
    .replace(/(?<!\w)@/g, '\\@');
  const lines = [...(text ? text.split(/\r\n?|\n/) : []), ...tags]
    .map((line) => visible(line.replace(/\t/g, '  ')).replace(/\*\//g, '*\\/').trimEnd())
    .flatMap((line) => wrapped(line, WIDTH - indent.length - 3));
  const single = `${indent}/** ${lines[0]} */`;
  if (lines.length < 2 && fits(single)) return lines.length ? [single] : [];
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].map((line) => indent + line);
}

export function lineComment(text: string, indent = ''): string {
  return `${indent}// ${visible(text)}`;
}

function wrapped(line: string, width: number): string[] {
  const [first, ...words] = line.split(/(?<=\S) /);
  const lines = [first!];
  for (const word of words) {
    if (lines.at(-1)!.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word.trimStart());
  }
  return lines;
}
