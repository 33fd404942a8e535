import type { Wire } from './wire.ts';

/**
 * What a workload demands of its input, stated apart from every library. The expected results and the
 * invalid inputs are both derived from it, so no contender serves as the reference for the others.
 */
export interface Shape {
  kind: 'value' | 'date' | 'list' | 'object';
  /** Values that must be refused. Null and absence are covered by the two flags. */
  refuses: unknown[];
  optional?: boolean;
  nullable?: boolean;
  item?: Shape;
  fields?: Record<string, Shape>;
  /** For a union: the shape that a valid value has. */
  choose?: (sent: Wire) => Shape;
  /** What the result must hold, where that is not what was sent. */
  convert?: (sent: unknown) => unknown;
  /** Makes, from a valid object, one that must be refused as a whole. */
  spoilers?: ((sent: Wire) => Wire)[];
}

export const text: Shape = { kind: 'value', refuses: [7] };
export const number: Shape = { kind: 'value', refuses: ['7'] };
export const integer: Shape = { kind: 'value', refuses: ['7', 1.5] };
export const boolean: Shape = { kind: 'value', refuses: ['true', 1] };

/** ISO text, or also Unix seconds. Either way a real day, with an offset. */
export const timestamp: Shape = {
  kind: 'date',
  refuses: [true, 1.5, 'soon', '2027-04-31T10:00:00Z', '2027-04-30T10:00:00'],
};

/** A shape with a rule, given by values that break it. */
export const but = (shape: Shape, ...values: unknown[]): Shape => ({
  ...shape,
  refuses: [...shape.refuses, ...values],
});

export const date = but(timestamp, 1557933565);
export const choice = but(text, 'none of them');

export const optional = (shape: Shape): Shape => ({ ...shape, optional: true });
export const nullable = (shape: Shape): Shape => ({ ...shape, nullable: true });
export const list = (item: Shape): Shape => ({ kind: 'list', refuses: ['text', {}], item });
export const object = (fields: Record<string, Shape>): Shape => ({
  kind: 'object',
  refuses: ['text', 7],
  fields,
});
