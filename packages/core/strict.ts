// The entry point `entt-models/strict`. It is outside `src` because it changes the types of any program that has it.

declare global {
  interface EnttModelsChecks {
    strict: true;
  }
}

export {};
