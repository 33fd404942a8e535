import type { Flat } from '../data/flat.ts';
import type { EventName } from '../data/github.ts';

/** From wire data to the library's result. Throws on invalid input. */
export type Parser = (input: unknown) => unknown;

/** A NestJS app that listens on loopback. */
export interface OrderServer {
  url: string;
  /** What the handler was last given. */
  lastOrder: () => unknown;
  close: () => Promise<void>;
}

/** What each file of a library's folder exports. A library has only what its workloads ask for. */
export interface Modules {
  flat: { parse: Parser; parseRows: Parser };
  order: {
    parse: Parser;
    /** The message of every issue, by the library's way that does not throw. */
    messages: (input: unknown) => string[];
    serialize: (order: unknown) => unknown;
  };
  github: { parsers: Record<EventName, Parser> };
  route: { serve: () => Promise<OrderServer> };
  live: {
    create: (values: Flat) => Flat;
    /** Calls the listener synchronously after each change. Libraries that watch by field watch `key`. */
    watch: (instance: object, key: string, listener: () => void) => void;
    watchesOneField?: boolean;
  };
}

/** A file written by prepare/compile.ts. */
export interface GeneratedModels {
  define: () => Parser[];
}
