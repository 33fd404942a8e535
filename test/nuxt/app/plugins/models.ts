import { modelPayload } from 'entt-models/vue';
import { Invoice } from '#shared/models';

export default definePayloadPlugin(() => {
  const { reducers, revivers } = modelPayload({ Invoice });
  for (const [name, reduce] of Object.entries(reducers)) definePayloadReducer(name, reduce);
  for (const [name, revive] of Object.entries(revivers)) definePayloadReviver(name, revive);
});
