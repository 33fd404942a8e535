import assert from 'node:assert/strict';
import { defineModel, safeParse } from 'entt-models';
import { notEmpty } from 'entt-models/class-validator';

const Note = defineModel('Note', { text: { type: String, rules: notEmpty() } });
assert.deepEqual(
  ['', 'a'].map((text) => safeParse(Note, { text }).ok),
  [false, true],
);

console.log('converted works');
