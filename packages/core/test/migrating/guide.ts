import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';

/** docs/migrating.md, and the comparison that ends the page on class-validator. */
export function guide() {
  const comparison = readFileSync('docs/class-validator.md', 'utf8')
    .split(/^(?=## )/m)
    .at(-1);
  return `${readFileSync('docs/migrating.md', 'utf8')}\n${comparison}`;
}

/** The first cell of every table row in the guide, by the heading that it stands under. */
export function topicsIn(markdown = guide()) {
  const sections = markdown.split(/^## /m).map((section) => {
    const lines = section.split('\n');
    const isDivider = (line = '') => /^\|[\s|:-]+$/.test(line);
    const body = lines.filter(
      (line, index) => line.startsWith('|') && !isDivider(line) && !isDivider(lines[index + 1]),
    );
    return [lines[0], body.map((line) => line.split('|')[1].trim())] as const;
  });
  return new Map(sections.filter(([, topics]) => topics.length));
}

/** The words after "code" or "codes", and those that look like a code and are no export, outside the column "Theirs". */
export function codesIn(markdown: string) {
  const ours = markdown.replace(/^\|[^|]*\|[^|]*/gm, '');
  const listed =
    ours
      .match(/codes? (`\w+`(,|\sand|\sor)?\s?)+/g)
      ?.join()
      .match(/(?<=`)\w+(?=`)/g) ?? [];
  const alike = ours.match(/(?<=`)(cant|invalid|is|not|too|wrong)[A-Z]\w+(?=`)/g) ?? [];
  return [...new Set([...listed, ...alike.filter((word) => !(word in entt))])];
}

/** One test for each row under a heading of the guide. A row with no test fails, and so does a test with no row. */
export function rows(heading: string, tests: Record<string, () => unknown>) {
  describe(heading, () => {
    test('every row has its test', () => {
      expect(Object.keys(tests)).toEqual(topicsIn().get(heading));
    });

    test.each(Object.keys(tests))('%s', async (topic) => {
      expect.hasAssertions();
      await tests[topic]();
    });
  });
}
