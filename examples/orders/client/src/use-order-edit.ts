import { clone, equals, trackHistory } from 'entt-models';
import { useModelForm, type ModelForm } from 'entt-models/vue';
import { onScopeDispose, ref, shallowRef, watchEffect, type Ref } from 'vue';
import { NewOrder, type Order, type Text } from '../../models';
import { Conflict, createOrder, isRefusal, updateOrder } from './api';
import { dropEdit, keepEdit, type Edit } from './kept-edit';
import { mergeOrder, type Clash } from './merge';
import { formOptions } from './wording';

interface OrderEdit {
  form: ModelForm<NewOrder>;
  history: ReturnType<typeof trackHistory>;
  /** The order as the server last gave it. */
  order: Ref<Order | undefined>;
  /** What the person must know about the last save. */
  warning: Ref<Text | undefined>;
  clashes: Ref<Clash[]>;
  /** Gives whether the server has taken the form. What was typed while it waited is still unsaved. */
  save(): Promise<boolean>;
}

const editablePartOf = (order: Order): NewOrder => clone(order, { target: new NewOrder() });

export function useOrderEdit(edit: Edit): OrderEdit {
  const order = shallowRef(edit.order);
  const key = ref(edit.key);
  const clashes = ref(edit.clashes ?? []);
  const warning = ref<Text>();
  /** What was sent and got no reply. */
  let unanswered: NewOrder[] = [];

  const form = useModelForm(NewOrder, edit.order ? editablePartOf(edit.order) : { lines: [{}] }, formOptions);
  try {
    if (edit.snapshot) form.restore(edit.snapshot);
  } catch {
    warning.value = 'What was typed before the reload could not be brought back.';
  }
  const history = trackHistory(form.draft, { limit: 500 });

  watchEffect(() =>
    keepEdit({ order: order.value, key: key.value, clashes: clashes.value, snapshot: form.snapshot() }),
  );
  onScopeDispose(dropEdit);

  async function save(): Promise<boolean> {
    warning.value = undefined;
    let sent: NewOrder | undefined;
    try {
      return await form.submit(async ({ value, body, changes }) => {
        sent = value;
        order.value = await (order.value
          ? updateOrder(order.value, changes)
          : createOrder((key.value ??= crypto.randomUUID()), body));
        clashes.value = [];
        unanswered = [];
      });
    } catch (error) {
      if (error instanceof Conflict) return catchUp(error.stored);
      if (isRefusal(error)) warning.value = 'The server refused the order. Your changes are still here.';
      else {
        if (sent) unanswered.push(sent);
        warning.value =
          'It is not known whether the order was saved. Your changes are still here, and it is safe to save again.';
      }
      return false;
    }
  }

  /** Moves the form on to the stored order. Only if that is this form's own save does it go on unasked. */
  async function catchUp(stored: Order): Promise<boolean> {
    const theirs = editablePartOf(stored);
    const isOwn = unanswered.some((sent) => equals(sent, theirs));
    clashes.value = isOwn ? [] : mergeOrder(form.draft, theirs, order.value);
    const snapshot = form.snapshot();
    form.reset(theirs);
    form.restore(snapshot);
    // An undo would take back what the other side saved.
    history.clear();
    order.value = stored;
    unanswered = [];
    if (isOwn) return !form.dirty || save();
    warning.value =
      'This order has been saved in the meantime. The form now has those changes and yours. Check it, and save again.';
    return false;
  }

  return { form, history, order, warning, clashes, save };
}
