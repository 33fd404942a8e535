import { hide, put } from '../shared/objects';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Node finds a cycle by identity, so an instance keeps its stand-in. A WeakRef holds it just for the printing. */
const standIns = new WeakMap<object, WeakRef<object>>();

/** Has `console.log` print values where it would print `[Getter/Setter]`, unless the class has its own way. */
export function printValues(instance: object): void {
  if (!(INSPECT in instance)) hide(instance, INSPECT, inspect);
}

function inspect(this: object): object {
  const standIn = standIns.get(this)?.deref() ?? (Object.create(Object.getPrototypeOf(this)) as object);
  standIns.set(this, new WeakRef(standIn));
  for (const key of Object.keys(standIn)) Reflect.deleteProperty(standIn, key);
  for (const [key, value] of Object.entries(this)) put(standIn, key, value);
  return standIn;
}
