import type { Members } from './objects';

/** Collects the values that a piece of generated code refers to, and builds it. */
export class Program {
  private readonly values = new Map<unknown, string>();

  /** The identifier by which the code knows a value. */
  name(value: unknown): string {
    if (!this.values.has(value)) this.values.set(value, `$${this.values.size}`);
    return this.values.get(value)!;
  }

  /** The function that the source defines, or undefined where code generation is forbidden. */
  build<T>(source: string): T | undefined {
    // Constants, unlike parameters, are folded by the optimising compiler.
    const constants = [...this.values.values()]
      .map((name, index) => `const ${name}=values[${index}];`)
      .join('');
    try {
      return new Function('values', `"use strict";${constants}return (${source})`)([
        ...this.values.keys(),
      ]) as T;
    } catch (error) {
      if ((error as Members).name === 'SyntaxError') throw error;
      return undefined;
    }
  }
}

/** The only way in which a user's text enters generated code. */
export function literal(value: string | number | boolean): string {
  return JSON.stringify(value);
}
