import { watch as watchModel } from 'entt-models';

export { parse as create } from './flat.ts';

export function watch(instance: object, _key: string, listener: () => void): void {
  watchModel(instance, listener);
}
