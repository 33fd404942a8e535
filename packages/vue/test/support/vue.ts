import { afterEach, expect } from '@jest/globals';
import type { ModelForm } from 'entt-models/vue';
import { createApp, effectScope, nextTick, watchEffect, type Component } from 'vue';

const cleanups: (() => void)[] = [];
afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

/** Runs a composable in a scope that ends with the test. */
export function inScope<T>(run: () => T): T {
  const scope = effectScope();
  cleanups.push(() => scope.stop());
  return scope.run(run)!;
}

/** What a synchronous effect sees on each of its runs, the first included. */
export function record<T>(read: () => T): T[] {
  const seen: T[] = [];
  inScope(() => watchEffect(() => void seen.push(read()), { flush: 'sync' }));
  return seen;
}

/** Mounts a component in the document, and collects what Vue would print. */
export function mount(component: Component, props?: Record<string, unknown>) {
  const root = document.body.appendChild(document.createElement('div'));
  const app = createApp(component, props);
  const warnings: string[] = [];
  const errors: unknown[] = [];
  app.config.warnHandler = (message) => warnings.push(message);
  app.config.errorHandler = (error) => errors.push(error);
  app.mount(root);
  let isMounted = true;
  const unmount = () => {
    if (isMounted) app.unmount();
    isMounted = false;
    root.remove();
  };
  cleanups.push(unmount);
  const input = (name: string) => root.querySelector<HTMLInputElement>(`[name="${name}"]`)!;
  return { root, warnings, errors, unmount, input };
}

export function mountForm<T extends object>(create: () => ModelForm<T>, template: string, rest = {}) {
  let form!: ModelForm<T>;
  const page = mount({ template, setup: () => ({ form: (form = create()), ...rest }) });
  expect([page.warnings, page.errors]).toEqual([[], []]);
  return { ...page, form };
}

export async function click(element: Element) {
  (element as HTMLElement).click();
  await nextTick();
}

export async function type(input: HTMLInputElement, text: string) {
  input.value = text;
  input.dispatchEvent(new Event('input'));
  await nextTick();
}

export async function leave(input: HTMLInputElement) {
  input.dispatchEvent(new Event('blur'));
  await nextTick();
}

/** A promise that the test settles. */
export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (reason: unknown) => void;
  const promise = new Promise<T>((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}
