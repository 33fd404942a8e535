import assert from 'node:assert/strict';
import { EnTT, Property, Validate, minLength } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { effectScope } from 'vue';

class Account extends EnTT {
  @Property(String) @Validate(minLength(2)) name!: string;
}

const scope = effectScope();
const form = scope.run(() => useModelForm(Account, { name: 'A' }))!;
assert.equal(form.valid, false);
form.draft.name = 'Acme';
assert.equal(form.valid, true);
// @ts-expect-error: the declarations were found, so this is not `any`
assert.equal(form.draft.title, undefined);
scope.stop();

console.log('vue works');
