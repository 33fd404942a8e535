// The steps of a JSON Pointer (RFC 6901).

export function stepOf(key: string): string {
  return key.replaceAll('~', '~0').replaceAll('/', '~1');
}

export function keyOfStep(step: string): string {
  return step.replaceAll('~1', '/').replaceAll('~0', '~');
}
