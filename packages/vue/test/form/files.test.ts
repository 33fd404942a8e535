import { expect, test } from '@jest/globals';
import { defineModel, EnTT, fileOf, instanceOf, Property, recordOf, unionOf } from 'entt-models';
import { useModelForm, type Submission } from 'entt-models/vue';
import { nextTick } from 'vue';
import { anOrder, Order } from '../support/models';
import { inScope } from '../support/vue';

class Claim extends EnTT {
  @Property(instanceOf(File), { optional: true }) receipt?: File;
  @Property([instanceOf(File)]) photos: File[] = [];
  @Property(Order, { optional: true }) order?: Order;
  @Property(Boolean) urgent = true;
  @Property([String]) labels = ['new'];
  @Property(recordOf(String)) notes: Record<string, string> = {};
}

const [a, b] = ['a.txt', 'b.txt'].map((name) => new File([name], name));
const claimForm = (initial?: any) => inScope(() => useModelForm(Claim, initial));

async function submissionFor(initial: object) {
  let sent!: Submission<Claim>;
  expect(await claimForm(initial).submit((submission) => (sent = submission))).toBe(true);
  return sent;
}

test('attrs bind a file input, which is emptied by a reset', async () => {
  const form = claimForm();
  const target = { files: [a, b], value: 'a.txt' };
  form.field('receipt').attrs.onChange!({ target });
  form.field('photos').attrs.onChange!({ target: { ...target } });
  await nextTick();
  expect([form.draft.receipt, form.draft.photos.length, target.value]).toEqual([a, 2, 'a.txt']);
  form.reset();
  await nextTick();
  expect([target.value, 'onChange' in form.field('urgent').attrs]).toEqual(['', false]);
});

test('another file makes the form dirty', () => {
  const form = claimForm({ receipt: a });
  expect(form.dirty).toBe(false);
  form.field('receipt').typed = b;
  expect(form.dirty).toBe(true);
});

test('formData is read back as the draft, files and nested models included', async () => {
  const { formData, body } = await submissionFor({
    receipt: a,
    photos: [a, b],
    order: anOrder(),
    urgent: false,
  });
  const read = Claim.parse(formData, { source: 'form' });
  expect([read.receipt!.name, ...read.photos.map(({ name }) => name)]).toEqual(['a.txt', 'a.txt', 'b.txt']);
  expect(formData.getAll('photos')).toHaveLength(2);
  expect([read.order!.serialize({ io: 'input' }), read.urgent]).toEqual([body.order, false]);
});

test('a body with a file refuses to become JSON, until the file is taken out', async () => {
  const { body } = await submissionFor({ receipt: a });
  expect(() => JSON.stringify(body)).toThrow('"receipt" is a file, which JSON cannot hold: send formData');
  delete body.receipt;
  expect(JSON.parse(JSON.stringify(body))).toMatchObject({ urgent: true });
});

test.each([
  [{ labels: [] }, 'cannot say that "labels" is empty'],
  [{ notes: { 'a]': 'x' } }, 'cannot spell the key of "notes.a]"'],
])('formData refuses %j, which the server would read as something else', async (initial, message) => {
  const submission = await submissionFor(initial);
  expect(() => submission.formData).toThrow(message);
});

const Image = fileOf({ maxSize: 4, types: ['image/png', 'Image/GIF'] });
const Post = defineModel('Post', {
  cover: { type: Image, nullable: true },
  photos: { type: [Image], default: [] },
  either: { type: unionOf(String, Image, fileOf({ types: ['text/*'] })), optional: true },
  any: { type: unionOf(Image, fileOf()), optional: true },
});
const image = (size: number) => new File(['x'.repeat(size)], 'a.png', { type: 'image/png' });

test('attrs have accept where every file needs a type', () => {
  const form = inScope(() => useModelForm(Post));
  const accepts = (['cover', 'photos', 'either'] as const).map((name) => form.field(name).attrs.accept);
  expect(accepts).toEqual(['image/png,image/gif', 'image/png,image/gif', 'image/png,image/gif,text/*']);
  expect(form.field('any').attrs).not.toHaveProperty('accept');
  expect(claimForm().field('receipt').attrs).not.toHaveProperty('accept');
});

test('a file that fileOf refuses stays in its input, with an error, until another is chosen', async () => {
  const form = inScope(() => useModelForm(Post));
  const target = { files: [image(5)], value: 'a.png' };
  form.field('cover').attrs.onChange!({ target });
  form.field('photos').attrs.onChange!({ target: { files: [image(1), new File([], 'a.txt')] } });
  expect(await form.submit(() => {})).toBe(false);
  expect([form.field('cover').errors, form.field('photos').errors, target.value]).toEqual([
    ['must be at most 4 bytes'],
    ['must be a file of type image/png or image/gif'],
    'a.png',
  ]);
  for (const name of ['cover', 'photos'] as const)
    form.field(name).attrs.onChange!({ target: { files: [image(4)] } });
  let read: InstanceType<typeof Post> | undefined;
  expect(await form.submit(({ formData }) => (read = Post.parse(formData, { source: 'form' })))).toBe(true);
  expect([read!.cover!.size, read!.photos.length]).toEqual([4, 1]);
});
