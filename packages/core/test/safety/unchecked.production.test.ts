// Each mistake that the production build does not report. None may let bad input in, write a hidden field or lose data.
import { describe, expect, test } from '@jest/globals';
import { defineModel, email, handle, Integer, ValidationError } from 'entt-models';
import { brief, codesFrom } from '../support/issues';

const define = (prop: object): any => defineModel('Thing', { field: prop as any });

describe.each([
  { readOnly: true, cast: true },
  { readOnly: true, reject: true },
  { set: false, cast: true },
  { set: false, reject: true },
  { set: false, reject: 'throw' },
])('a field that cannot be assigned, with %j', (options) => {
  const Thing = () => define({ type: Integer, ...options });

  test('still refuses bad input', () => {
    expect(codesFrom(Thing(), { field: '1' })).toEqual(['field: wrongType']);
    expect(() => Thing().create({ field: '1' })).toThrow(ValidationError);
  });

  test('still throws at an assignment or a patch, and keeps its value', () => {
    const thing = Thing().parse({ field: 1 });
    for (const value of [2, '2', 'x'])
      expect(() => (thing.field = value)).toThrow('Thing.field is read-only');
    expect(() => thing.patch({ field: 2 })).toThrow(ValidationError);
    expect(thing.serialize()).toEqual({ field: 1 });
  });
});

describe('a handler', () => {
  const error = new Error('duplicate key');
  const handled = (handler: unknown) =>
    handle(define({ type: String, handlers: [handler] }).parse({ field: 'a' }), error);

  test.each([[{ code: 'taken' }], [{ code: 'taken', tset: () => true }], [null]])(
    'with no test makes handle throw: %j',
    (handler) => {
      expect(() => handled(handler)).toThrow(TypeError);
    },
  );

  test('with no code still reports the error that it claims, and throws any other', () => {
    expect(handled({ test: () => true })).toMatchObject([{ path: ['field'], message: 'is invalid' }]);
    expect(() => handled({ test: () => false })).toThrow(error);
  });

  test('with a misspelt option still reports the error', () => {
    expect(brief(handled({ code: 'taken', test: () => true, mesage: 'is taken' }))).toEqual(['field: taken']);
  });
});

test.each([[() => 'no'], [5], [false], [{}]])(
  'a rule with the message %p still refuses a bad value',
  (message) => {
    const Thing = define({ type: String, rules: email({ message: message as any }) });
    expect(codesFrom(Thing, { field: 'orders' })).toEqual(['field: invalidEmail']);
    expect(() => Thing.parse({ field: 'orders' })).toThrow(ValidationError);
    expect(Thing.cast({ field: 'orders' }).valid).toBe(false);
  },
);
