import { builtInTag, isBytes } from '../shared/objects';
import { scalar } from './scalar';
import type { Type } from './type';

// RFC 4648, in the usual alphabet or the one for URLs. Padding may be left out, but may not be wrong.

/** For schemas. Matching it would fill the stack on long text, so `decode` counts and looks for a bad character. */
const BASE64 = '^(?:[\\w+/-]{4})*(?:[\\w+/-]{2}(?:==)?|[\\w+/-]{3}=?)?$';

/** A call takes only so many arguments. */
const CHUNK = 8192;

function decode(text: string): Uint8Array | undefined {
  const digits = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  if (digits.length % 4 === 1 || /[^\w+/-]/.test(digits)) return undefined;
  const binary = atob(digits.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

function encode(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK)) as string;
  return btoa(binary);
}

/** Unlike `slice` on a Buffer, this does not share the memory. */
function copy(bytes: Uint8Array): Uint8Array {
  return Uint8Array.prototype.slice.call(bytes);
}

function bytesType(): Type<Uint8Array> {
  const type = scalar<Uint8Array>({
    expected: 'base64 text',
    params: { kind: 'bytes' },
    held: 'a Uint8Array',
    is: isBytes,
    fromJson: (value) =>
      typeof value === 'string' ? decode(value) : isBytes(value) ? copy(value) : undefined,
    hint(value, mode) {
      if (typeof value !== 'string')
        return /^(File|Blob)$/.test(builtInTag(value)) ? 'for an upload, declare fileOf()' : undefined;
      if (value.startsWith('data:')) return 'send only what follows the comma of a data URL';
      if (mode.isText && value.includes(' ')) return 'in a URL, write + as %2B';
      return /\s/.test(value) ? 'remove its spaces and line breaks' : undefined;
    },
    write: encode,
    describe: ({ isOpenApi }) =>
      isOpenApi
        ? { type: 'string', format: 'byte' }
        : { type: 'string', contentEncoding: 'base64', pattern: BASE64 },
  });
  return { ...type, copy };
}

/** Binary data: base64 on the wire, and a `Uint8Array` in the instance. */
export const Bytes: Type<Uint8Array> = /* @__PURE__ */ bytesType();
