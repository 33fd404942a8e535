// An application that uses every export of the adapter. It is compiled and never run, and each release keeps a copy.
import { EnTT, Integer, Property, setOf } from 'entt-models';
import {
  modelPayload,
  modelProp,
  useModelForm,
  type FieldOptions,
  type FieldPath,
  type FormField,
  type FormIssue,
  type ModelForm,
  type ModelFormOptions,
  type ModelPayload,
  type ModelPropOptions,
  type Submission,
} from 'entt-models/vue';
import { defineComponent, h, ref } from 'vue';

export class Line extends EnTT {
  @Property(Integer) quantity = 1;
}

export class Order extends EnTT {
  @Property(String) reference!: string;
  @Property(Date, { optional: true }) dueAt?: Date;
  @Property(setOf(String)) tags = new Set<string>();
  @Property([Line]) lines: Line[] = [];
}

const unchecked = { validate: false } satisfies ModelPropOptions;
const options: ModelFormOptions = { debounce: 100, context: 'draft' };
const whole: FieldOptions = { as: Integer };

const input = (field: FormField) =>
  h('p', [h('input', { ...field.attrs, value: field.value }), h('b', { id: field.errorId }, field.error)]);

function send({ value, body, changes, formData }: Submission<Order>) {
  return fetch(`/orders/${value.reference}`, { body: formData ?? JSON.stringify({ body, changes }) });
}

export const Editor = defineComponent({
  props: {
    order: modelProp(Order, { required: true }),
    draft: modelProp(Order, unchecked),
    earlier: modelProp([Order], { default: () => [] }),
  },
  setup(props) {
    const form: ModelForm<Order> = useModelForm(Order, () => props.order, options);
    const paths: FieldPath<Order>[] = ['reference', 'lines.0.quantity'];
    const onReset = () => form.reset(props.earlier[0]);
    const onSubmit = (): Promise<boolean> => form.submit(send);
    return () =>
      h(
        'form',
        { onReset, onSubmit },
        paths.map((path) => input(form.field(path))),
      );
  },
});

export const form = useModelForm(Order, { reference: 'A1', lines: [{ quantity: 2 }] });
export const quantity: number | string = form.field('lines.0.quantity', whole).value;
export const dueAt: Date | undefined = form.field('dueAt').typed;
export const tags: string[] = form.field('tags').typed;
export const issues: readonly FormIssue[] = form.issues;
export const states: boolean[] = [form.dirty, form.valid, form.validating, form.submitting, form.submitted];
export const unwrapped: Order = ref(form.draft).value;
export const payload: ModelPayload = modelPayload({ Order, Line });
