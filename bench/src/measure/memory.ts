export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('The worker needs the --expose-gc flag.');
  globalThis.gc();
}

function settledHeap(): number {
  // What weak references and finalizers hold takes a second collection to go.
  collectGarbage();
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

/** The heap that the built value keeps alive, beyond what it shares with its input. */
export function retained<T>(build: () => T): { value: T; bytes: number } {
  const before = settledHeap();
  const value = build();
  return { value, bytes: settledHeap() - before };
}
