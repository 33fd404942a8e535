#!/usr/bin/env node
import { run } from './run';

/** A run that is over within this many milliseconds shows no progress. */
const QUIET = 1500;

// The reader of a pipe, such as `head`, may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = run(process.argv.slice(2), {
  print: (text) => process.stdout.write(text),
  warn: (text) => process.stderr.write(text),
  progress: (text) => performance.now() > QUIET && process.stderr.write(`${text}...\n`),
});
