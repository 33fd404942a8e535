import { describe, expect, test } from '@jest/globals';
import { Entity, EnTT, Integer, minLength, partial, present, Property, rule, Validate } from 'entt-models';
import { codesFrom } from '../support/issues';
import { validatorFor } from '../interop/ajv';

@Entity({ rules: [rule('same', (user) => user.name.toLowerCase() !== user.city.toLowerCase())] })
class User extends EnTT {
  @Property(String) @Validate(present(), minLength(2)) name!: string;
  @Property(String, { set: (city) => city.trim() }) city = 'Leeds';
  @Property([Integer]) scores: number[] = [];
}

describe('a partial model that admits null', () => {
  const Changes = partial(User, { nullable: true });
  const nulls = { name: null, city: null, scores: null };

  test('holds and writes null, which no rule or hook stumbles over', () => {
    const name: string | null | undefined = Changes.parse(nulls).name;
    expect(name).toBeNull();
    expect(Changes.parse(nulls).serialize()).toEqual(nulls);
    expect(validatorFor(Changes)(nulls)).toBe(true);
  });

  test('checks every other value', () => {
    expect(codesFrom(Changes, { name: 'a', scores: [null] })).toEqual([
      'name: isTooShort',
      'scores.0: cantBeNull',
    ]);
    expect(codesFrom(Changes, { name: 'York', city: 'york' })).toEqual([': same']);
  });

  test('is asked for by name', () => {
    expect(partial(User).safeParse({ name: null }).ok).toBe(false);
    // @ts-expect-error: the option is misspelt
    expect(() => partial(User, { nulable: true })).toThrow('no option "nulable"');
  });
});
