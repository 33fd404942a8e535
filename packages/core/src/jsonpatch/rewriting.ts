import type { Write } from '../edit/writes';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import type { Type } from '../types/type';
import type { Document } from './document';
import type { Origins } from './origins';

/** A place in the document: what it is to be, and what it was, both in the instance and on the wire. */
export interface Spot {
  readonly wire: unknown;
  readonly held?: unknown;
  readonly was?: unknown;
}

/** The search for the writes that bring an instance into line with its edited wire form. */
export interface Rewriting {
  readonly call: Call;
  readonly document: Document;
  readonly origins: Origins;

  /** False inside an instance that is being replaced: the old one must keep all that it holds as it is. */
  readonly mayEdit: boolean;
  /** The edits in place that it has found so far. None is made until all is read. */
  readonly writes: Write[];
  /** For each new list that has stretches of an old one, the indexes of its other items. */
  readonly newItems: Map<unknown, number[]>;
  /** The instances that it has dealt with. A shared one is met more than once. */
  readonly done: Set<object>;
  /** The runtime value for a place. It is the one that was held, edited in place, wherever that can be. */
  read(type: Type, place: Spot, mode: Mode, depth: number): unknown;
}
