// An app that ends up with two builds: node two-builds.mjs <the build that declares> <the build that uses>
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';

const builds = {
  ESM: () => import('entt-models'),
  CJS: () => createRequire(import.meta.url)('entt-models'),
  production: () => import(new URL('index.production.js', import.meta.resolve('entt-models'))),
};
const theirs = await builds[process.argv[2]]();
const ours = await builds[process.argv[3]]();

class Part extends theirs.EnTT {
  static props = {
    name: { type: String, rules: theirs.minLength(2), set: (name) => name.trim() },
    counts: { type: theirs.mapOf(theirs.Integer), default: () => new Map() },
  };
}
const Box = ours.defineModel('Box', { parts: [Part] });

function issuesFrom(type, input) {
  return ours.safeParse(type, input).issues?.map(({ path, code }) => `${path.join('.')}: ${code}`);
}

test('they are two copies', () => {
  assert.notEqual(theirs.EnTT, ours.EnTT);
});

test('a subclass keeps the rules of its parent, and leaves it unchanged', () => {
  class Bolt extends Part {
    static props = { name: { rules: ours.pattern(/^M/) } };
  }
  const Finished = ours.Entity({ unknownKeys: 'reject' })(Bolt);

  assert.deepEqual(issuesFrom(Finished, { name: 'x' }), ['name: isTooShort', 'name: invalidFormat']);
  assert.deepEqual(issuesFrom(Part, { name: 'x' }), ['name: isTooShort']);
  assert.equal(new Finished({ name: ' M8 ' }).name, 'M8');
});

test('a nested model is loaded, checked and written', () => {
  const box = Box.parse({ parts: [{ name: ' Nut ', counts: { spare: 2 } }] });

  assert.ok(box.parts[0] instanceof Part);
  assert.equal(theirs.stringify(box), '{"parts":[{"name":"Nut","counts":{"spare":2}}]}');
  assert.deepEqual(issuesFrom(Box, { parts: [{ name: 'Nut', counts: { spare: 0.5 } }] }), [
    'parts.0.counts.spare: wrongType',
  ]);
});

test('a context holds', () => {
  const contexts = { guest: { exclude: ['cost'], optional: ['name'] } };
  const Offer = theirs.defineModel('Offer', { name: String, cost: Number }, { contexts });

  assert.deepEqual(ours.serialize(Offer.parse({ name: 'Nut', cost: 1 }), { context: 'guest' }), {
    name: 'Nut',
  });
  assert.equal(ours.parse(Offer, { cost: 1 }, { context: 'guest' }).cost, undefined);
});

test('watchers from both builds hear each change once', () => {
  const part = Part.parse({ name: 'Nut' });
  const heard = [];
  part.watch(({ path }) => heard.push(`part ${path.join('.')}`));
  const box = Box.create({ parts: [part] });
  box.watch(({ path }) => heard.push(`box ${path.join('.')}`));

  part.name = 'Bolt';
  part.counts.set('spare', 1);
  ours.update(part, () => (part.name = 'Pin'));
  box.parts.push(Part.parse({ name: 'Nut' }));
  box.parts[1].name = 'Washer';

  assert.deepEqual(heard, [
    'part name',
    'box parts.0.name',
    'part counts.spare',
    'box parts.0.counts.spare',
    'part ',
    'box parts.0',
    'box parts.1',
    'box parts.1.name',
  ]);
});

test('errors are recognised', () => {
  assert.throws(() => Part.parse({}), ours.ValidationError);
  assert.throws(() => theirs.parse(Symbol, 1), ours.DefinitionError);
  assert.throws(
    () => Part.parse({}),
    (error) => !(error instanceof ours.DefinitionError),
  );
  assert.ok(Part.cast({ name: 'x' }).errors.name[0] instanceof ours.EnttValidationError);

  const refuse = () => new theirs.EnttValidationError({ type: 'taken', message: 'is taken' });
  assert.equal(ours.check('Nut', refuse)[0].code, 'taken');
});

test('two classes with one name keep their own rules', () => {
  const Short = theirs.defineModel('Label', { text: { type: String, rules: theirs.maxLength(2) } });
  const Long = ours.defineModel('Label', { text: { type: String, rules: ours.minLength(4) } });

  assert.deepEqual(issuesFrom(ours.tupleOf(Short, Long), [{ text: 'abc' }, { text: 'abc' }]), [
    '0.text: isTooLong',
    '1.text: isTooShort',
  ]);
});
