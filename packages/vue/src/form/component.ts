import { getCurrentInstance, getCurrentWatcher, hasInjectionContext, useId, watchEffect } from 'vue';

// What a form asks of the component that is running.

/** The start of the ids of a form's inputs. It is the same on the server and in the browser. */
export function useFormId(): string {
  return runningProps() ? useId() : 'form';
}

/** A component may emit a value of its own while it is set up or mounted, as a rating does 0 for none. No person did that. */
export function isEmittedOnMount(): boolean {
  return !!runningProps()?.some((name) => name.startsWith('onUpdate:'));
}

/** The names of all that the running component was given, listeners too. Undefined if none is running. */
function runningProps(): string[] | undefined {
  const instance = getCurrentInstance();
  if (instance) return Object.keys(instance.vnode.props ?? {});
  return hasInjectionContext() ? vaporInstance()?.rawKeys?.() : undefined;
}

interface VaporInstance {
  rawKeys?(): string[];
}

/**
 * `getCurrentInstance` hides a component in Vapor mode, and what Vue 3.6 exports in its place cannot be imported from 3.5.
 * But a watcher knows the component that made it.
 */
function vaporInstance(): VaporInstance | undefined {
  let watcher: { job?: { i?: VaporInstance } } | undefined;
  // Vue's types leave out the job.
  watchEffect(() => (watcher = getCurrentWatcher() as typeof watcher)).stop();
  return watcher?.job?.i;
}
