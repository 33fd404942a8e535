// Builds the package if it is out of date. Given a folder with a lockfile, it installs that instead.
import { build, install } from './shared/prepare';

const [folder] = process.argv.slice(2);
if (folder) install(folder);
else build();
