// The little that the adapter uses of Node. All sources are checked in one program, and Node's own types there would
// let the core use its globals unnoticed. The adapter's tests check the same code against the real ones.

declare module 'node:events' {
  export class EventEmitter {
    on(event: 'error', listener: (error: Error) => void): this;
  }
}

declare module 'node:module' {
  export function createRequire(base: string): (name: string) => unknown;
}

declare module 'node:process' {
  export function cwd(): string;
}

declare module 'node:stream' {
  import { EventEmitter } from 'node:events';

  export class Readable extends EventEmitter {
    static from(items: AsyncIterable<unknown>): Readable;
    readonly readableObjectMode: boolean;
    destroy(error?: Error): this;
    _destroy(error: Error | null, done: (error?: Error | null) => void): void;
  }
}

declare module 'node:fs' {
  export function existsSync(path: string): boolean;
  export function openAsBlob(path: string): Promise<Blob>;
}
