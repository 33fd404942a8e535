import { hide } from '../shared/objects';
import { isModelType } from '../types/model';
import { resolveType } from '../types/spec';
import type { Read } from '../types/type';
import type { Mode, ReaderCell } from './mode';

/** A named property of the class, which engines find faster than a symbol or a WeakMap's entry. */
interface Shortcut {
  /** A subclass inherits the property, so it names the class that it is for. */
  '~read'?: { readonly model: unknown; cell: ReaderCell };
}

/** The reader of what a call names as its type. A class holds the one that it was last read with. */
export function rootReader(spec: unknown, mode: Mode): Read {
  const shortcut = (spec as Shortcut | undefined)?.['~read'];
  if (shortcut === undefined || shortcut.model !== spec) return findReader(spec, mode);
  if (shortcut.cell.mode !== mode) shortcut.cell = mode.cellOf(shortcut.cell.type);
  return shortcut.cell.read;
}

function findReader(spec: unknown, mode: Mode): Read {
  const cell = mode.cellOf(resolveType(spec));
  if (isModelType(cell.type) && cell.type.model === spec)
    hide(cell.type.model, '~read', { model: spec, cell });
  return cell.read;
}
