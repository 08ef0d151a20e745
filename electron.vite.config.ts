import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { notices } from './scripts/setup/notices.js'

// The targets are those of Electron 33, the oldest that the app is tested on.
export default defineConfig({
  main: { plugins: [notices()], build: { target: 'node20.18' } },
  // A sandboxed preload script cannot be an ES module.
  preload: {
    build: { target: 'node20.18', rollupOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } } },
  },
  renderer: {
    plugins: [vue(), notices()],
    build: { target: 'chrome130', minify: true, chunkSizeWarningLimit: 1500 },
  },
})
