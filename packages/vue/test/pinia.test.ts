import { beforeEach, describe, expect, test } from '@jest/globals';
import { commit, defineModel, isChanged, rollback } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { createPinia, defineStore, setActivePinia, storeToRefs } from 'pinia';
import { computed, nextTick, reactive, ref, toRaw, watch } from 'vue';
import { anOrder, Line, Order } from './support/models';
import { inScope, record } from './support/vue';

const useOptionsStore = defineStore('options', {
  state: () => ({ order: anOrder() }),
  getters: { canSave: (state) => state.order.valid },
  actions: {
    addLine(unitPrice: number) {
      this.order.lines.push(Line.create({ unitPrice }));
    },
  },
});

const useSetupStore = defineStore('setup', () => {
  const order = ref(anOrder());
  const canSave = computed(() => order.value.valid);
  const addLine = (unitPrice: number) => void order.value.lines.push(Line.create({ unitPrice }));
  return { order, canSave, addLine };
});

beforeEach(() => void setActivePinia(createPinia()));

describe.each([
  ['an options store', () => useOptionsStore()],
  ['a setup store', () => useSetupStore() as unknown as ReturnType<typeof useOptionsStore>],
])('a model in %s', (_, useStore) => {
  test('drives getters', () => {
    const store = useStore();
    const seen = record(() => storeToRefs(store).canSave.value);
    store.order.lines[0].quantity = 0;
    store.order.lines[0].quantity = 1;
    expect(seen).toEqual([true, false, true]);
  });

  test('tells subscribers and its own watchers of an action, once each', () => {
    const store = useStore();
    const heard: string[] = [];
    store.order.watch(({ kind }) => heard.push(kind));
    store.$subscribe(({ type }) => heard.push(type), { flush: 'sync' });
    store.addLine(10);
    expect(heard.sort()).toEqual(['direct', 'splice']);
    expect(store.order.total).toBe(21.5);
  });

  test.each(['sync', 'pre'] as const)(
    'tells a subscriber and a deep watch of the first value of an absent field, once (%s)',
    async (flush) => {
      const store = useStore();
      const heard: string[] = [];
      store.order.watch(() => {});
      store.$subscribe(() => heard.push('subscriber'), { flush });
      inScope(() => watch(store.order, () => heard.push('watch'), { flush }));
      store.order.deliverOn = new Date('2027-03-01');
      await nextTick();
      toRaw(store.order.customer).password = 'secret';
      await nextTick();
      expect(heard.sort()).toEqual(['subscriber', 'subscriber', 'watch', 'watch']);
    },
  );

  test('stays an instance through $patch with a function', () => {
    const store = useStore();
    store.$patch((state) => state.order.patch({ status: 'placed', customer: { name: 'Globex' } }));
    expect(store.order).toBeInstanceOf(Order);
    expect(store.order.serialize()).toMatchObject({ status: 'placed', customer: { name: 'Globex' } });
    expect(store.canSave).toBe(true);
  });

  test('can be committed and rolled back', () => {
    const store = useStore();
    commit(store.order);
    const isDirty = computed(() => isChanged(store.order));
    const seen = record(() => isDirty.value);
    store.addLine(10);
    rollback(store.order);
    expect(seen).toEqual([false, true, false]);
    expect(store.order.total).toBe(11.5);
  });
});

test('a form can live in a store', () => {
  const store = defineStore('checkout', () => ({ form: useModelForm(Order, anOrder()) }))();
  const seen = record(() => store.form.dirty);
  store.form.field('lines.0.quantity').value = '3';
  expect(seen).toEqual([false, true]);
  expect(store.form.draft.total).toBe(16.5);
  store.$dispose();
});

test.each(['before', 'after'])(
  'a deep watch that starts %s a model watcher hears a field that had no key',
  (when) => {
    const note = reactive(defineModel('Note', { text: { type: String, optional: true } }).create());
    let count = 0;
    if (when === 'after') note.watch(() => {});
    inScope(() => watch(note, () => count++, { flush: 'sync' }));
    if (when === 'before') note.watch(() => {});
    expect([Object.keys(note), Object.prototype.toString.call(note)]).toEqual([[], '[object Object]']);
    count = 0;
    note.text = 'Fragile';
    expect(count).toBe(1);
  },
);
