import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { equals } from 'entt-models';
import { issueCodes } from '../support/codes';
import { samples } from './samples';

const FOLDER = 'test/api/released';

describe.each(readdirSync(FOLDER))('release %s', (version) => {
  const read = (path: string) => readFileSync(`${FOLDER}/${version}/${path}`, 'utf8');

  test.each(readdirSync(`${FOLDER}/${version}/stored`))(
    '%s opens whole, and is written back as it was',
    (file) => {
      const { value, open, write } = samples[file.replace('.json', '')];
      const text = read(`stored/${file}`);
      const opened = open(text);
      expect(opened).toEqual(value);
      // Unlike `toEqual`, this compares classes.
      expect(equals(opened, value)).toBe(true);
      expect(write(opened)).toBe(text);
    },
  );

  test('every issue code is still in use', () => {
    expect(issueCodes()).toEqual(expect.arrayContaining(JSON.parse(read('codes.json'))));
  });
});
