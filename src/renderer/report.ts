// The entry of an exported report. The comparison is inside the page.
import { createApp, markRaw, nextTick } from 'vue'
import type { Comparison } from '../../engine/model/comparison.ts'
import './styles/base.css'
import './styles/print.css'
import { followPrinting } from './comparison/printing.ts'
import ReportPage from './comparison/ReportPage.vue'

const comparison = JSON.parse(document.getElementById('comparison')!.textContent!) as Comparison

followPrinting()
createApp(ReportPage, { comparison: markRaw(comparison) }).mount('#app')

// In print, charts are drawn as they mount, with no wait for a frame that a hidden window may never get.
if (location.hash === '#print') void nextTick(() => (document.documentElement.dataset.ready = 'true'))
