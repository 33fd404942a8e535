import { objectsIn } from '../compare/contents';
import { type Copies, copy } from '../compare/copy';
import type { Schema } from '../schema/resolve';
import { hide, type Members, put } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { sharedSymbol } from '../shared/singleton';
import { cannotFill } from '../state/storage';

/** On an instance: its snapshot. A property rather than a part of `State`, so that Vue sees a commit. */
const SNAPSHOT = /* @__PURE__ */ sharedSymbol('snapshot');

/** On a snapshot: the instance that it was taken of, and the commit that took it. */
const ORIGINAL = /* @__PURE__ */ sharedSymbol('original');
const COMMIT = /* @__PURE__ */ sharedSymbol('commit');

export function snapshotOf(instance: object): object | undefined {
  return toRaw((instance as Members)[SNAPSHOT] as object | undefined);
}

/** The instance that an object is the snapshot of, if it is one. */
export function originalOf(snapshot: object): object | undefined {
  return (snapshot as Members)[ORIGINAL] as object | undefined;
}

/** A snapshot is never used as an instance, so no constructor runs for it. */
export function blankSnapshot({ model }: Schema, original: object): object {
  const snapshot = Object.create(model.prototype as object) as Members;
  snapshot[ORIGINAL] = original;
  return snapshot;
}

/** Gives an instance, and each instance in it, a snapshot of its present state. */
export function takeSnapshots(root: object): void {
  const commit = Symbol();
  // An instance holds its own snapshot, which is quicker than a Map with an entry for each.
  const others = new Map<object, object>();
  const snapshots: Copies = {
    get(original) {
      const snapshot = (original as Members)[SNAPSHOT] as Members | undefined;
      return snapshot?.[COMMIT] === commit ? snapshot : others.get(original);
    },
    set(original, snapshot) {
      if (originalOf(snapshot) && attach(original as Members, snapshot))
        (snapshot as Members)[COMMIT] = commit;
      else others.set(original, snapshot);
    },
  };
  copy(root, snapshots, blankSnapshot, {
    fill: (snapshot, field, value) => (put(snapshot, field.name, value), true),
    giveUp: cannotFill,
  });
  if (toRaw(root) === root) return;
  // Vue has to see the commit, so each snapshot is stored once more, through its instance's proxy.
  for (const proxy of objectsIn(root)) {
    const snapshot = snapshotOf(toRaw(proxy));
    if (snapshot && attach(toRaw(proxy), undefined)) proxy[SNAPSHOT] = snapshot;
  }
}

/** False for a frozen instance. */
function attach(instance: Members, snapshot: object | undefined): boolean {
  if (!(SNAPSHOT in instance)) return hide(instance, SNAPSHOT, snapshot);
  // `Reflect.set` would be ten times slower.
  try {
    instance[SNAPSHOT] = snapshot;
    return true;
  } catch {
    return false;
  }
}
