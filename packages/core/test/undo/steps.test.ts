import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { EnTT, Property, trackHistory } from 'entt-models';
import { listen } from '../live/support';

class Item extends EnTT {
  @Property(String) name = '';
  @Property(Boolean) isOpen = false;
}

class Page extends EnTT {
  @Property(String) slug = '';
  @Property(String, { set: (title: string, page: Page) => ((page.slug = title.toLowerCase()), title) })
  title = '';
  @Property(String) body = '';
  @Property([String]) selected: string[] = [];
  @Property([Item]) items: Item[] = [Item.create(), Item.create()];
}

function tracked(options: object = {}) {
  const page = Page.create();
  const history = trackHistory(page, options);
  /** What something shows after each undo, back to the start. */
  const undone = (show: () => unknown) => {
    const states = [];
    while (history.undo()) states.push(show());
    return states;
  };
  return { page, history, undone };
}

describe('mergeWithin', () => {
  let now = 0;
  const at = (time: number) => ((now = time), jest.spyOn(Date, 'now').mockImplementation(() => now));
  afterEach(() => void jest.restoreAllMocks());

  test('joins the edits of one field until there is a pause', () => {
    const { page, history, undone } = tracked({ mergeWithin: 500 });
    for (const [time, body] of [
      [1, 'a'],
      [400, 'ab'],
      [800, 'abc'],
      [1400, 'abcd'],
    ] as const) {
      at(time);
      page.body = body;
    }
    expect(undone(() => page.body)).toEqual(['abc', '']);
    expect([history.redo(), page.body]).toEqual([true, 'abc']);
  });

  test('takes in what a set function writes, and a patch of that field alone', () => {
    const { page, undone } = tracked({ mergeWithin: 500 });
    at(1);
    page.title = 'A';
    page.title = 'AB';
    page.body = 'a';
    page.patch({ body: 'ab' });
    expect(undone(() => `${page.slug}/${page.body}`)).toEqual(['ab/', '/']);
  });

  test('keeps apart another instance, a wider edit, calls of a method, and an edit after an undo', () => {
    const { page, history, undone } = tracked({ mergeWithin: 500 });
    at(1);
    page.items[0]!.name = 'a';
    page.items[1]!.name = 'b';
    page.body = 'c';
    page.update(() => ((page.body = 'd'), page.selected.push('e')));
    page.selected.push('f');
    page.selected.push('g');
    page.body = 'h';
    page.items[0]!.name = 'undone';
    history.undo();
    page.body = 'i';
    const text = () => [...page.items.map(({ name }) => name), page.body, ...page.selected].join('');
    expect(undone(text)).toEqual(['abhefg', 'abdefg', 'abdef', 'abde', 'abc', 'ab', 'a', '']);
  });
});

describe('ignore', () => {
  test('makes no step of an edit at or below a path, and no undo touches it', () => {
    const { page, undone } = tracked({ ignore: ['selected', 'items.*.isOpen'] });
    page.selected.push('a');
    page.update(() => ((page.body = 'b'), (page.items[1]!.isOpen = true), (page.selected = ['c'])));
    page.items[0]!.isOpen = true;
    expect(undone(() => [page.body, page.selected, page.items.map(({ isOpen }) => isOpen)])).toEqual([
      ['', ['c'], [true, true]],
    ]);
  });

  test('keeps what can be redone', () => {
    const { page, history } = tracked({ ignore: ['selected'] });
    page.body = 'a';
    history.undo();
    page.selected.push('b');
    expect([history.redo(), page.body]).toEqual([true, 'a']);
  });

  test.each(['selectd', 'items.isOpen', 'items.0', 'body.length'])(
    'refuses %s, which leads to no field',
    (path) => {
      expect(() => tracked({ ignore: [path] })).toThrow(`ignore names "${path}"`);
    },
  );
});

describe('group', () => {
  test('makes one step of its edits, each of which is still an event', () => {
    const { page, history, undone } = tracked();
    const { take } = listen(page);
    page.body = 'before';
    expect(
      history.group(
        () => ((page.body = 'a'), history.group(() => page.selected.push('b')), (page.slug = 'c')),
      ),
    ).toBe('c');
    page.body = 'after';
    expect(take()).toHaveLength(5);
    expect(undone(() => page.body + page.slug)).toEqual(['ac', 'before', '']);
  });

  test('lasts until its promise settles, even if that is rejected', async () => {
    const { page, history, undone } = tracked();
    const failing = history.group(async () => {
      page.body = 'a';
      await Promise.resolve();
      page.slug = 'b';
      throw new Error('Offline');
    });
    await expect(failing).rejects.toThrow('Offline');
    page.body = 'after';
    expect(undone(() => page.body + page.slug)).toEqual(['ab', '']);
  });
});
