// What the runner and the page say to each other.

/** Each has a folder in page/. */
export const contenders = {
  entt: 'entt-models',
  regle: 'Regle',
  'vee-validate': 'vee-validate',
  plain: 'reactive(), no validation',
};
export type Contender = keyof typeof contenders;

export interface Task {
  contender: Contender;
  rows: number;
  /** Whether the keystrokes come after a failed submit. */
  refused: boolean;
  /** Of warm-up, and again of timing. */
  milliseconds: number;
}

/** Times are in milliseconds. */
export interface Measurement {
  mount: number;
  keystroke: number;
  rowsRendered: number;
}

declare global {
  interface Window {
    measure(task: Task): Promise<Measurement>;
  }
}
