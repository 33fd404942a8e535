import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { defineModel, fileOf, issuesOf } from 'entt-models';
import { brief, codesFrom } from '../support/issues';
import { holds } from './cases';
import { underBothEngines } from './outcomes';

// A file has no form in JSON, so it cannot be one of the leaves.

const family = fc.constantFrom('image', 'text');
const subtypes = ['png', 'plain'];
const limits = fc.record({
  maxSize: fc.option(fc.nat(4), { nil: undefined }),
  ranges: fc.option(fc.array(fc.tuple(family, fc.constantFrom('*', ...subtypes)), { minLength: 1 }), {
    nil: undefined,
  }),
});
const uploads = fc.record({
  size: fc.nat(5),
  claim: fc.tuple(family, fc.constantFrom(...subtypes)),
  parameter: fc.constantFrom('', ';charset=utf-8', ' ; a=image/png'),
});

test('both engines load and check a file by its size and its type alone', () => {
  holds(fc.tuple(limits, uploads), ([{ maxSize, ranges }, { size, claim, parameter }]) => {
    const file = new File([new Uint8Array(size)], 'upload', { type: claim.join('/') + parameter });
    const isListed =
      ranges?.some(([main, sub]) => main === claim[0] && ['*', claim[1]].includes(sub)) ?? true;
    const codes = [size > (maxSize ?? Infinity) && 'fileTooLarge', !isListed && 'wrongFileType'].filter(
      Boolean,
    );
    const expected = ['one', 'many.0'].flatMap((path) => codes.map((code) => `${path}: ${code}`));
    const outcomes = underBothEngines(() => {
      const type = fileOf({ maxSize, types: ranges?.map((range) => range.join('/').toUpperCase()) });
      const Upload = defineModel('Upload', { one: type, many: [type] });
      const values = { one: file, many: [file] };
      return [
        codesFrom(Upload, values),
        codesFrom(Upload, { one: file, many: file }, { source: 'form' }),
        brief(issuesOf(Upload.create(values, { validate: false }))),
      ];
    });
    for (const found of outcomes.flat()) expect(found).toEqual(expected);
  });
});
