// Preloaded by jest and by every check. V8 compiles code for speed as soon as it is warm, on a core that it takes
// to be spare. Compilers and tests end too soon to gain from most of that, and leave no core spare.
// These are the flags of Node 20's V8, whose own budget is 67584.
if (process.versions.node.startsWith('20.')) {
  const flags = '--interrupt-budget=1000000 --no-wasm-tier-up --no-wasm-dynamic-tiering';
  require('node:v8').setFlagsFromString(flags);
}
