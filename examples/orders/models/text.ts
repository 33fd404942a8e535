import { normalized, rule, trim } from 'entt-models';

/** Pasted text often has a space at one end. */
export const Trimmed = normalized(String, trim);

/** JSON can carry two things that PostgreSQL's text cannot: NUL, and half of a surrogate pair. */
export const storable = rule('invalidCharacter', (text: string) => !/[\0\p{Surrogate}]/u.test(text), {
  message: 'contains a character that cannot be stored',
});
