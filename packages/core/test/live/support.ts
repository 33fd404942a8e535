import { EnTT, Integer, Property, Unknown, mapOf, recordOf, setOf, watch, type Change } from 'entt-models';

export class Part extends EnTT {
  @Property(String) name = '';
  @Property(Integer) size = 0;
  @Property([String]) tags: string[] = [];
  @Property(() => Part, { optional: true }) next?: Part;
  @Property(Unknown, { optional: true }) link?: any;
}

export class Machine extends EnTT {
  @Property(String) name = '';
  @Property(Date, { optional: true }) builtAt?: Date;
  @Property(Part, { optional: true }) main?: Part;
  @Property(Part, { optional: true }) spare?: Part;
  @Property([Part]) parts: Part[] = [];
  @Property([Number]) readings: number[] = [];
  @Property([[Number]]) grid: number[][] = [];
  @Property(mapOf(Part)) bySlot = new Map<string, Part>();
  @Property(setOf(Part)) worn = new Set<Part>();
  @Property(recordOf(Part)) byName: Record<string, Part> = {};
  @Property(Unknown, { optional: true }) notes?: any;
}

export function part(name = '') {
  return Part.create({ name });
}

export function parts(...names: string[]) {
  return names.map(part);
}

/** Watches an instance. `take` gives what it has heard since the last time, as `kind path`. */
export function listen(instance: object, path: string | (string | number)[] = []) {
  const events: Change[] = [];
  const cancel = watch(instance, path, (change) => events.push(change));
  const take = () => events.splice(0).map(({ kind, path }) => `${kind} ${path.join('.')}`.trim());
  return { events, take, cancel };
}

/** What a call throws. */
export function errorOf(call: () => unknown): any {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but nothing was thrown');
}
