import { rule } from 'entt-models';

/** JSON can carry two things that PostgreSQL's text cannot: NUL, and half of a surrogate pair. */
export const storable = rule('invalidCharacter', (text: string) => !/[\0\p{Surrogate}]/u.test(text), {
  message: 'contains a character that cannot be stored',
});
