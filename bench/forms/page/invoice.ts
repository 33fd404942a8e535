// What every contender's page has in common.
import { onBeforeUpdate } from 'vue';

/** The description must have 1 to 80 characters, the quantity be a whole number from 1, and the price a number from 0. */
export interface Line {
  description: string;
  quantity: number;
  price: number;
}

export const columns = ['description', 'quantity', 'price'] as const;

export interface PageProps {
  lines: Line[];
  send: () => void;
}

/** What a page exposes. */
export interface Page {
  lineAt(index: number): Partial<Line>;
}

export const renders = { count: 0 };

export function countRenders(): void {
  onBeforeUpdate(() => renders.count++);
}
