import { Integer, codec, unionOf } from 'entt-models';

const isValidDate = (value: unknown): boolean => value instanceof Date && !Number.isNaN(value.getTime());

/** A repository's times are Unix seconds in a push event and ISO text in the others. Written as ISO text. */
export const Timestamp = codec({
  name: 'timestamp (ISO text or Unix seconds)',
  // The library reads the ISO text, so "03/04/2027" and 31 April never reach `decode`.
  wire: unionOf(Date, Integer),
  is: isValidDate,
  decode(sent: Date | number): Date | undefined {
    // As seconds, this is past the year 5000: it was meant as milliseconds.
    if (typeof sent === 'number' && Math.abs(sent) >= 1e11) return undefined;
    const date = typeof sent === 'number' ? new Date(sent * 1000) : sent;
    return isValidDate(date) ? date : undefined;
  },
  encode: (date: Date): Date => date,
});
