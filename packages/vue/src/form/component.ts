import { getCurrentInstance, useId } from 'vue';

// What a form asks of the component that is running.

/** The start of the ids of a form's inputs. It is the same on the server and in the browser. */
export function useFormId(): string {
  return getCurrentInstance() ? useId() : 'form';
}

/** A component may emit a value of its own while it is set up or mounted, as a rating does 0 for none. No person did that. */
export function isEmittedOnMount(): boolean {
  return Object.keys(getCurrentInstance()?.vnode.props ?? {}).some((name) => name.startsWith('onUpdate:'));
}
