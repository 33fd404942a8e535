export { clone, commit, equals, isChanged, patch, trackHistory } from 'entt-models';
export { parse } from './order.ts';
