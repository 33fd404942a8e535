export { clone, commit, equals, isChanged, patch } from 'entt-models';
export { parse } from './order.ts';
