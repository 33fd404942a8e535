// Puts the built package in the node_modules of the folder that is named.
import { copyBuild } from './shared/workspace';

copyBuild(process.argv[2]!);
