import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import type { Field } from '../schema/field';
import type { StoreMode } from '../state/access';
import type { Type } from '../types/type';
import type { Document } from './document';
import type { Origins } from './origins';

/** A place in the document: what it is to be, and what it was, both in the instance and on the wire. */
export interface Place {
  readonly wire: unknown;
  readonly held?: unknown;
  readonly was?: unknown;
}

export type Write = [instance: object, field: Field, old: unknown];

/** One pass that brings an instance into line with its edited wire form. */
export interface Rewriting {
  readonly call: Call;
  readonly document: Document;
  readonly origins: Origins;
  readonly storeMode: StoreMode;
  /** False inside an instance that is being replaced: the old one must keep all that it holds as it is. */
  readonly mayEdit: boolean;
  /** The fields that it has written so far. */
  readonly writes: Write[];
  /** The unknown keys to keep, once all else has succeeded. */
  readonly extras: [instance: object, key: string, value: unknown][];
  /** The instances that it has dealt with. A shared one is met more than once. */
  readonly done: Set<object>;
  /** The runtime value for a place. It is the one that was held, edited in place, wherever that can be. */
  read(type: Type, place: Place, mode: Mode, depth: number): unknown;
}
