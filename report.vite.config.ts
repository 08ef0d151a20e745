import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'
import { notices } from './scripts/setup/notices.js'

// One script and one style sheet, which src/workbench/exporters/html.ts puts inside each report.
export default defineConfig({
  plugins: [vue({ features: { optionsAPI: false } }), notices()],
  // A library build leaves this for its consumer to replace, and a browser has no `process`.
  define: { 'process.env.NODE_ENV': '"production"' },
  publicDir: false,
  build: {
    outDir: 'out/report',
    lib: {
      entry: 'src/renderer/report.ts',
      formats: ['iife'],
      name: 'partscopeReport',
      fileName: () => 'report.js',
      cssFileName: 'report',
    },
  },
})
