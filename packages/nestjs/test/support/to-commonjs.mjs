import { transformSync } from 'esbuild';

/** A jest transformer. */
export default { process: (source) => ({ code: transformSync(source, { format: 'cjs' }).code }) };
