// Every library gets the example's own lists and patterns.
export * from '../../../examples/github-webhooks/src/models/vocabulary.ts';
