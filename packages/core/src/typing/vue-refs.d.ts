// Vue rebuilds the type of what it makes reactive, without the private members, unless the type is listed here.
// In a declaration file, this does nothing to a program that has no Vue.
declare module '@vue/reactivity' {
  interface RefUnwrapBailTypes {
    enttModels: { entt(): void };
  }
}
export {};
