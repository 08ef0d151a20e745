// The entry of an exported report. The comparison is inside the page.
import { createApp } from 'vue'
import type { Comparison } from '../../engine/model/comparison.ts'
import './styles/base.css'
import ReportPage from './comparison/ReportPage.vue'

const comparison = JSON.parse(document.getElementById('comparison')!.textContent!) as Comparison

createApp(ReportPage, { comparison }).mount('#app')
