import { caches } from '../settings/caches';
import { hide } from '../shared/objects';
import type { ModelType } from '../types/model';
import { resolveType } from '../types/spec';
import type { Read, Type } from '../types/type';
import type { Mode, ReaderCell } from './mode';

/** A named property of the class, which engines find faster than a symbol or a WeakMap's entry. */
interface Shortcut {
  /** A subclass inherits the property, so it names the class that it is for. */
  '~read'?: { readonly model: unknown; readonly cell: ReaderCell };
}

/** The reader of what a call names as its type. A class holds that of a call with no options. */
export function rootReader(spec: unknown, mode: Mode): Read {
  const shortcut = (spec as Shortcut | undefined)?.['~read'];
  if (shortcut === undefined || shortcut.model !== spec) return findReader(spec, resolveType(spec), mode);
  const { cell } = shortcut;
  return cell.mode === mode ? cell.read : findReader(spec, cell.type, mode);
}

function findReader(spec: unknown, type: Type, mode: Mode): Read {
  const cell = mode.cellOf(type);
  const isWanted = mode === caches.jsonMode || !Object.hasOwn(spec as object, '~read');
  if (isWanted && (type as ModelType).model === spec) hide(spec, '~read', { model: spec, cell });
  return cell.read;
}
