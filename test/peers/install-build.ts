import { copyBuild } from '../../scripts/shared/workspace';

copyBuild(import.meta.dirname);
