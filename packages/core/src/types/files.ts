import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { isPlain } from '../shared/objects';
import { mismatch, type Type } from './type';

/** `File`, spelt so that the declarations compile in a program that has neither the DOM's types nor Node's. */
type WebFile = typeof globalThis extends { File: { prototype: infer T } } ? T : never;

interface FileOptions {
  /** In bytes. */
  maxSize?: number | undefined;
  /** Media types, such as `image/png` or `image/*`. A file's type is its client's claim: the content is not inspected. */
  types?: readonly string[] | undefined;
}

/** The names of RFC 6838, in lower case. */
const MEDIA_TYPE = /^([a-z\d][\w!#$&^.+-]*)\/[a-z\d][\w!#$&^.+-]*$/;
const MEDIA_RANGE = /^([a-z\d][\w!#$&^.+-]*|\*)\/\*$/;

function essenceOf(mediaType: string): string {
  return mediaType.split(';', 1)[0]!.trim().toLowerCase();
}

function isAccepted(file: File, accept: readonly string[]): boolean {
  const [claimed, family] = MEDIA_TYPE.exec(essenceOf(file.type)) ?? [];
  return accept.some((each) => each === '*/*' || (!!claimed && (each === claimed || each === `${family}/*`)));
}

function acceptOf(types: unknown): readonly string[] {
  if (!Array.isArray(types) || !types.length)
    misuse(
      `the types of fileOf are a list of one or more, such as ['image/*']; to accept any, leave them out`,
    );
  const accept = Array.from(types, (each: unknown): string => {
    const essence = typeof each === 'string' ? essenceOf(each) : '';
    return MEDIA_TYPE.test(essence) || MEDIA_RANGE.test(essence)
      ? essence
      : misuse(
          `fileOf takes media types, such as 'application/pdf' or 'image/*', and "${String(each)}" is none`,
        );
  });
  return Object.freeze([...new Set(accept)]);
}

function isFile(value: unknown): value is File {
  return typeof File === 'function' && value instanceof File;
}

/** An upload, which is a web `File`. It is kept as it is. */
export function fileOf(options: FileOptions = {}): Type<WebFile> {
  if (!isPlain(options) || Object.keys(options).some((key) => key !== 'maxSize' && key !== 'types'))
    misuse(
      `fileOf takes only the options maxSize and types, as in { maxSize: 5_000_000, types: ['image/*'] }`,
    );
  const { maxSize: max, types }: FileOptions = options;
  if (max !== undefined && !(Number.isSafeInteger(max) && max >= 0))
    misuse('the maxSize of fileOf is a whole number of bytes that is not negative, such as 5_000_000');
  const accept = types === undefined ? undefined : acceptOf(types);

  const problemsOf = (file: File): Problem[] => {
    const problems: Problem[] = [];
    if (max !== undefined && file.size > max) {
      const message = `must be at most ${max} byte${max === 1 ? '' : 's'}`;
      problems.push({ code: 'fileTooLarge', message, params: { max } });
    }
    if (accept && !isAccepted(file, accept)) {
      const message = `must be a file of type ${accept.join(' or ')}`;
      problems.push({ code: 'wrongFileType', message, params: { types: accept } });
    }
    return problems;
  };
  const fits = (value: unknown): boolean => isFile(value) && !problemsOf(value).length;

  const type: Type<WebFile> = {
    '~kind': 'instance',
    expected: 'a file',
    params: { kind: 'file' },
    ...(accept && { accept }),
    is: isFile,
    reader(mode) {
      // This mode checks what a step or a `set` function gave, which may be a file that has been reported already.
      const isSecondLook = mode === mode.held.with('rules', false);
      return (value, call) => {
        if (!isFile(value)) return mismatch(type, value, mode, call);
        // Reported as a rule's, so that a union gives this reason and does not say that the value is no file.
        if (!isSecondLook || !call.failures) for (const problem of problemsOf(value)) call.add(problem, true);
        return value;
      };
    },
    inlineRead: (variable, _mode, code) => `${code.name(fits)}(${variable})`,
    write: (value, writer, depth) => writer.untyped(value, depth),
    describe: () => ({
      type: 'string',
      format: 'binary',
      ...(accept?.length === 1 && MEDIA_TYPE.test(accept[0]!) && { contentMediaType: accept[0] }),
    }),
  };
  return type;
}
