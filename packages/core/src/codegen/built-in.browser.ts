export const builtInGenerator = undefined;
