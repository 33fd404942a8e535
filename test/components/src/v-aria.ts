import type { FormField } from 'entt-models/vue';
import type { Directive } from 'vue';

/** For a component that leaves the ARIA attributes on its wrapper. */
export const vAria: Directive<HTMLElement, FormField['attrs']> = (wrapper, { value: attrs }) => {
  const input = wrapper.querySelector('input')!;
  for (const name of ['aria-invalid', 'aria-describedby'] as const) {
    if (attrs[name]) input.setAttribute(name, String(attrs[name]));
    else input.removeAttribute(name);
  }
};
