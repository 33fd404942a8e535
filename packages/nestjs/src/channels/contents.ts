import { isObject } from '../shared';

/** All that a message says, at any depth, as far as that can be told without the pipe that decodes it. */
export interface Contents {
  readonly keys: Set<string>;
  /** As text. */
  readonly values: Set<string>;
  hasObjects: boolean;
  /** It has bytes that are no JSON, and so may say anything. */
  isOpaque: boolean;
}

export function contentsOfMessage(message: unknown): Contents {
  const contents: Contents = { keys: new Set(), values: new Set(), hasObjects: false, isOpaque: false };
  const parts = new Set([message]);
  for (const part of parts) {
    const bytes = bytesIn(part);
    if (bytes) {
      const json = jsonIn(new TextDecoder().decode(bytes));
      if (json) parts.add(json);
      else contents.isOpaque = true;
    }
    if (ArrayBuffer.isView(part)) continue;
    if (isObject(part)) {
      contents.hasObjects ||= !Array.isArray(part);
      for (const [key, item] of Object.entries(part)) {
        if (!Array.isArray(part)) contents.keys.add(key);
        parts.add(item);
      }
    } else if (part != null) {
      const text = String(part);
      const json = jsonIn(text) ?? jsonIn(fromBase64(text)) ?? jsonIn(fromHex(text));
      if (json) parts.add(json);
      else addText(text, contents);
    }
  }
  return contents;
}

/** A transport that sends JSON spells a Buffer as an object. */
function bytesIn(part: unknown): ArrayBufferView | undefined {
  if (ArrayBuffer.isView(part)) return part;
  return isObject(part) && part.type === 'Buffer' && Array.isArray(part.data)
    ? Uint8Array.from(part.data as number[])
    : undefined;
}

/** Text may be a row such as `7,Ops`, words, markup, or pairs such as `name=Ops`. */
function addText(text: string, { keys, values }: Contents): void {
  const cells = text.split(/[,;|\t\n"<>&=]/);
  for (const value of [text, ...cells, ...cells.flatMap((cell) => cell.split(' '))]) values.add(value.trim());
  for (const before of text.split(/[:=>]/).slice(0, -1))
    keys.add(/[\w$-]*$/.exec(before.slice(-100).trimEnd())![0]);
}

function jsonIn(text: string): object | undefined {
  try {
    return /^\s*[[{]/.test(text) ? (JSON.parse(text) as object) : undefined;
  } catch {
    return undefined;
  }
}

/** Empty unless the text starts as the base64 of a JSON object or list does. */
function fromBase64(text: string): string {
  try {
    return /^(e[wy]|W)/.test(text) ? atob(text.replaceAll('-', '+').replaceAll('_', '/')) : '';
  } catch {
    return '';
  }
}

/** Empty unless the text starts as the hex of a JSON object or list does. */
function fromHex(text: string): string {
  if (!/^[57]b/i.test(text)) return '';
  return new TextDecoder().decode(Uint8Array.from(text.match(/../g)!, (pair) => parseInt(pair, 16)));
}
