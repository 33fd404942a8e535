import type { HttpRequest } from '../options';

export const MERGE_PATCH = 'application/merge-patch+json';
export const JSON_PATCH = 'application/json-patch+json';

/** In lower case, without parameters. Empty if a request names none. */
export function mediaTypeOf({ headers }: HttpRequest): string {
  const header = headers['content-type'];
  if (header === 'application/json') return header;
  return /^\s*([\w.+-]{1,40}\/[\w.+-]{1,80})/.exec(String(header))?.[1]!.toLowerCase() ?? '';
}

export function hasContent({ headers }: HttpRequest): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}
