import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { DefinitionError, defineModel, fileOf, Integer, parse, toJsonSchema } from 'entt-models';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const form = { source: 'form' } as const;
const file = (size: number, type = 'image/png') => new File(['x'.repeat(size)], 'private-name.png', { type });
const Image = fileOf({ maxSize: 4, types: ['image/*'] });
const Post = defineModel('Post', {
  cover: Image,
  photos: { type: [Image], default: [] },
  rank: { type: Integer, rules: entt.min(1) },
});

function formData(...pairs: [string, string | File][]) {
  const data = new FormData();
  for (const [name, value] of pairs) data.append(name, value);
  return data;
}

describe('fileOf', () => {
  test('keeps a file as it is, and takes nothing else', () => {
    const given = file(9, '');
    expect(parse(fileOf(), given)).toBe(given);
    for (const other of ['a.png', { name: 'a.png', size: 1, type: 'image/png' }, new Blob(['x'])])
      expect(issuesFrom(Image, other)).toMatchObject([{ code: 'wrongType', message: 'must be a file' }]);
    expect([Image['~kind'], Image.is(given), Image.is('')]).toEqual(['instance', true, false]);
  });

  test('allows the size itself, and not a byte more', () => {
    expect(codesFrom(Image, file(4))).toEqual([]);
    expect(issuesFrom(Image, file(5))).toMatchObject([{ code: 'fileTooLarge', params: { max: 4 } }]);
    expect(codesFrom(fileOf({ maxSize: 0 }), file(1))).toEqual([': fileTooLarge']);
  });

  test.each([
    ['image/png', 'image/png', true],
    ['IMAGE/Png', 'image/PNG', true],
    ['text/csv', 'text/csv ; charset=utf-8', true],
    ['text/csv;charset=utf-8', 'text/csv', true],
    ['image/*', 'image/svg+xml', true],
    ['*/*', '', true],
    ['image/png', 'image/pngx', false],
    ['image/*', 'imagex/png', false],
    ['image/*', 'image/', false],
    ['image/*', 'image/*', false],
    ['image/*', 'image/png, text/html', false],
    ['image/*', 'text/html;a=image/png', false],
    ['image/*', '', false],
  ])('with the type %j, a file of %j fits: %s', (type, claimed, fits) => {
    expect(codesFrom(fileOf({ types: [type] }), file(1, claimed))).toEqual(fits ? [] : [': wrongFileType']);
  });

  describe('reports a bad file with the other issues', () => {
    const bad = () => ({ cover: file(5, 'text/plain'), photos: [file(1), file(5)], rank: 0 });
    const good = () => Post.create({ cover: file(1), rank: 1 });
    const asForm = ({ cover, photos } = bad()) =>
      formData(['cover', cover], ['photos', photos[0]], ['photos', photos[1]], ['rank', '0']);
    test.each<[string, () => unknown]>([
      ['parse', () => Post.parse(asForm(), form)],
      ['parsePatch', () => entt.parsePatch(Post, asForm(), form)],
      ['patch', () => good().patch(asForm(), form)],
      ['create', () => Post.create(bad())],
      ['validate', () => entt.validate(Object.assign(good(), bad()))],
      ['validate after cast', () => entt.validate(entt.cast(Post, asForm(), form))],
    ])('in %s', (_, call) => {
      const { issues, message } = refusalOf(call);
      expect(brief(issues)).toEqual([
        'cover: fileTooLarge',
        'cover: wrongFileType',
        'photos.1: fileTooLarge',
        'rank: notGreaterThanOrEqualTo',
      ]);
      expect(issues[1].params).toEqual({ types: ['image/*'] });
      expect(message + JSON.stringify(issues)).not.toContain('private-name');
    });
  });

  test('gives its reason in a union', () => {
    expect(codesFrom(entt.unionOf(String, Image), file(5))).toEqual([': fileTooLarge']);
    expect(codesFrom(entt.unionOf(Image, fileOf()), file(5))).toEqual([]);
  });

  test('checks what a step or a set function gives, and reports a file once', () => {
    const same = entt.normalized(Image, (given) => given);
    const grown = entt.normalized(Image, () => file(5));
    expect(codesFrom(same, file(5))).toEqual([': fileTooLarge']);
    expect(codesFrom(grown, file(1))).toEqual([': fileTooLarge']);
    const Copied = defineModel('Copied', { cover: { type: Image, set: ({ size }: File) => file(size) } });
    expect(codesFrom(Copied, { cover: file(5) })).toEqual(['cover: fileTooLarge']);
    const copied = Copied.parse({ cover: file(1) });
    expect(brief(refusalOf(() => copied.patch({ cover: file(5) })).issues)).toEqual(['cover: fileTooLarge']);
    expect(copied.cover.size).toBe(1);
  });

  test('takes a blank file input for absent', () => {
    const blank = new File([], '', { type: 'application/octet-stream' });
    expect(codesFrom(Post, formData(['cover', blank], ['photos', blank], ['rank', '1']), form)).toEqual([
      'cover: required',
    ]);
  });

  test('is shared by clones, compared by identity, and restored by an undo', () => {
    const [first, second] = [file(1), file(1)];
    const post = Post.create({ cover: first, rank: 1 });
    const copy = entt.clone(post);
    const history = entt.trackHistory(post);
    expect([copy.cover === first, entt.equals(post, copy)]).toEqual([true, true]);
    post.cover = second;
    expect(entt.equals(post, copy)).toBe(false);
    history.undo();
    expect(post.cover).toBe(first);
    expect(post.serialize().cover).toBe(first);
  });

  test('can be named in a vocabulary', () => {
    const Made = entt.modelFromJson({ name: 'Made', fields: { all: ['Image'] } }, { types: { Image } });
    expect(codesFrom(Made, { all: [file(5)] })).toEqual(['all.0: fileTooLarge']);
  });

  test.each([
    [undefined, undefined, {}],
    [['Image/PNG', 'image/png'], ['image/png'], { contentMediaType: 'image/png' }],
    [['image/*'], ['image/*'], {}],
    [['image/png', 'image/gif'], ['image/png', 'image/gif'], {}],
  ])('tells adapters and JSON Schema of the types %j', (types, accept, keywords) => {
    const type = fileOf({ types });
    expect(type.accept).toEqual(accept);
    expect(toJsonSchema([type]).items).toEqual({ type: 'string', format: 'binary', ...keywords });
  });

  test.each<[unknown, string]>([
    ...[-1, '5mb', NaN, 1.5, null].map((maxSize): [unknown, string] => [
      { maxSize },
      'whole number of bytes',
    ]),
    ...['.pdf', 'image', '*/png', 'a/b,c/d', 1].map((type): [unknown, string] => [
      { types: [type] },
      `such as 'application/pdf'`,
    ]),
    [{ types: [] }, 'leave them out'],
    [{ types: 'image/png' }, 'a list'],
    [{ accept: ['image/png'] }, 'maxSize and types'],
    [['image/png'], 'maxSize and types'],
    [null, 'maxSize and types'],
  ])('refuses the options %j', (options, fix) => {
    expect(() => fileOf(options as any)).toThrow(DefinitionError);
    expect(() => fileOf(options as any)).toThrow(fix);
  });
});
