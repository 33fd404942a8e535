import type { Members } from '../shared/objects';
import type { Code } from '../types/type';

/** Collects the values that a piece of generated code refers to, and builds it. */
export class Program implements Code {
  private readonly values = new Map<unknown, string>();
  private readonly definitions: string[] = [];

  name(value: unknown): string {
    if (!this.values.has(value)) this.values.set(value, `$${this.values.size}`);
    return this.values.get(value)!;
  }

  /** The identifier of a function that the code defines. */
  define(source: string): string {
    const name = `_${this.definitions.length}`;
    this.definitions.push(`const ${name}=${source};`);
    return name;
  }

  /** The function that the source defines, or undefined where code generation is forbidden. */
  build<T>(source: string): T | undefined {
    // Constants, unlike parameters, are folded by the optimising compiler.
    const constants = [...this.values.values()].map((name, index) => `const ${name}=values[${index}];`);
    try {
      const body = `"use strict";${constants.join('')}${this.definitions.join('')}return (${source})`;
      return new Function('values', body)([...this.values.keys()]) as T;
    } catch (error) {
      if ((error as Members).name === 'SyntaxError') throw error;
      return undefined;
    }
  }
}
