import { defineModel } from 'entt-models';

try {
  defineModel('Shop', { stock: Map });
} catch (error) {
  globalThis.result = String(error);
}
