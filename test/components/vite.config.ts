import { fileURLToPath } from 'node:url';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

const built = (name: string): string => fileURLToPath(new URL(`../../dist/${name}`, import.meta.url));

export default defineConfig({
  plugins: [vue()],
  resolve: {
    alias: { 'entt-models/vue': built('vue.js'), 'entt-models': built('index.browser.js') },
    // test/vapor is built with these settings too, and has a Vue of its own.
    dedupe: ['vue'],
  },
  // The development builds, so that a warning from Vue or from a component fails a test.
  define: { 'process.env.NODE_ENV': '"development"' },
  build: { minify: false, reportCompressedSize: false, chunkSizeWarningLimit: Infinity },
});
