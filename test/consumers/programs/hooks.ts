import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createSSRApp } from 'vue';
import { renderToString as renderVue } from 'vue/server-renderer';

/** What a React hook gives inside a component. */
export function inReact<T>(useIt: () => T): T {
  const results: T[] = [];
  renderToString(createElement(() => (results.push(useIt()), null)));
  return results[0]!;
}

/** What a Vue composable gives inside a component. */
export async function inVue<T>(useIt: () => T): Promise<T> {
  const results: T[] = [];
  await renderVue(createSSRApp({ setup: () => (results.push(useIt()), () => null) }));
  return results[0]!;
}
