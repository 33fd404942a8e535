import { resolve } from 'node:path';
import { ValidationError } from 'entt-models';
import { describeEvent } from './describe.ts';
import { UnusableFileError, readEvent } from './read-event.ts';
import { printTour } from './tour.ts';

// A reader such as `head` may stop listening before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

function printFile(file: string): void {
  try {
    // npm runs a script in the package's root, and keeps the folder the command was typed in as INIT_CWD.
    console.log(describeEvent(readEvent(resolve(process.env.INIT_CWD ?? '.', file))));
  } catch (error) {
    if (!(error instanceof UnusableFileError || error instanceof ValidationError)) throw error;
    console.error(`${file}: ${error.message}`);
    process.exitCode = 1;
  }
}

const files = process.argv.slice(2);
if (files.length === 0) printTour();
for (const file of files) printFile(file);
