import { defineModel } from 'entt-models';

// Prints whether generated code calls a rule: at first, and once the model has been used many times.
let stack;
const Note = defineModel('Note', { text: { type: String, rules: () => !!(stack = new Error().stack) } });
const isGenerated = () => Note.parse({ text: 'a' }) && stack.includes('generatedRead');

console.log(isGenerated(), Array.from({ length: 100 }, isGenerated).at(-1));
