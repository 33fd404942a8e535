const compilerOptions = { experimentalDecorators: true };

export default defineNuxtConfig({
  compatibilityDate: '2027-01-01',
  telemetry: false,
  devtools: { enabled: false },
  // Vite reads the first for app/, and the second for shared/.
  typescript: { tsConfig: { compilerOptions }, sharedTsConfig: { compilerOptions } },
  // Nitro compiles the server by itself, and would otherwise take them for standard decorators.
  nitro: {
    typescript: { tsConfig: { compilerOptions } },
    esbuild: { options: { tsconfigRaw: { compilerOptions } } },
  },
});
