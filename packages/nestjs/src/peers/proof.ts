import type { Class } from '../shared';

// A package may rename anything that it does not document, and a read of the old name finds nothing. So each file in
// this folder comes with proofs: it has the package decorate a small class, and reads back what it should find.

/** A package's exports, of which a proof uses only documented functions. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Exports = Record<string, any>;

export interface Proof {
  readonly package: string;
  /** Completes "the module cannot read ...". */
  readonly reads: string;
  /** A throw counts as false. */
  holds(exports: Exports): boolean;
  /** The decorator of the handlers that depend on it. Without one, every model does. */
  marks?(exports: Exports): MethodDecorator;
}

export interface Probe {
  readonly type: Class;
  readonly prototype: object;
  /** Its method, which is called `act`. */
  readonly handler: object;
}

type Decorator = (target: object, key: string, ...rest: never[]) => unknown;

/** A new class, with decorators on its text field `field`, on its method `act`, and on that method's parameter. */
export function probe(on: Partial<Record<'field' | 'method' | 'parameter', Decorator>> = {}): Probe {
  class EnTTProbe {
    act(): void {}
  }
  const { prototype } = EnTTProbe;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'act')!;
  Reflect.defineMetadata('design:type', String, prototype, 'field');
  Reflect.defineMetadata('design:paramtypes', [Object], prototype, 'act');
  on.field?.(prototype, 'field');
  on.parameter?.(prototype, 'act', 0 as never);
  on.method?.(prototype, 'act', descriptor as never);
  return { type: EnTTProbe, prototype, handler: descriptor.value as object };
}
