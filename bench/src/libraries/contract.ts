import type { FeatureId } from '../data/features.ts';
import type { Flat } from '../data/flat.ts';
import type { EventName } from '../data/github.ts';
import type { Order } from '../data/order.ts';

/** From wire data to the library's result. Throws on invalid input. */
export type Parser = (input: unknown) => unknown;

/** Only `run` is timed. Together the two are a parser, and are checked as one. */
export interface Operation<Subject = unknown> {
  prepare?(input: unknown): Subject;
  run(subject: Subject): unknown;
}

/** What the order of `edit-*` has: nothing more, a rule on the whole order or on each whole line, or a `set` function on its id. */
export type EditedModel = 'plain' | 'rule' | 'line-rule' | 'set';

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
  small: {
    parse: Parser;
    is: (input: unknown) => boolean;
    /** Takes what `parse` gave. */
    stringify: (small: unknown) => string;
  };
  order: {
    parse: Parser;
    /** The message of every issue, by the library's way that does not throw. */
    messages: (input: unknown) => string[];
    serialize: (order: unknown) => unknown;
  };
  /** Each is a function, so that a process defines no model but the one that it measures. */
  features: { operations: Record<FeatureId, () => Operation> };
  realistic: { parse: Parser };
  large: {
    parse: (input: unknown) => Order;
    patch: (order: Order, changes: object) => unknown;
    clone: (order: Order) => Order;
    equals: (first: Order, second: Order) => boolean;
    commit: (order: Order) => unknown;
    isChanged: (order: Order) => boolean;
    trackHistory: (order: Order, options: { limit: number }) => { undo(): boolean; redo(): boolean };
  };
  edit: {
    parser: (model: EditedModel) => (input: unknown) => object;
    patch: (order: object, changes: object) => unknown;
    applyDiff: (order: object, operations: object[]) => unknown;
  };
  github: { parsers: Record<EventName, Parser> };
  /** `parse` is the contender's pipe, and `parseByStockPipe` the one whose answers it must give. */
  pipe: Record<'parse' | 'parseByStockPipe', (input: unknown) => Promise<unknown>>;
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
