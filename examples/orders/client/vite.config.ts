import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [vue()],
  // Vite compiles only legacy decorators, and the shared models lie outside this folder's tsconfig.
  oxc: { decorator: { legacy: true } },
  server: { proxy: { '/api': 'http://127.0.0.1:3000' } },
});
