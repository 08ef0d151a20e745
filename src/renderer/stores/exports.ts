import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { ExportFormat } from '../../workbench/exporters/list.ts'
import { download } from '../export/download.ts'
import { bridge, host } from '../host.ts'
import { useComparisons } from './comparisons.ts'
import { useScreen } from './screen.ts'

/** Sending the comparison on show, or one of its charts, to a file. */
export const useExports = defineStore('exports', () => {
  const screen = useScreen()
  const comparisons = useComparisons()
  const formats = shallowRef<ExportFormat[]>([])
  const isAsking = ref(false)
  const extension = ref('html')
  const withSamples = ref(false)

  async function ask(): Promise<void> {
    await screen.attempt(async () => {
      if (!comparisons.current)
        throw new Error('There is nothing to export. Run a job, or open one from History.')
      const hasProfile = comparisons.current.runs.some(({ profile }) => profile)
      formats.value = (await host.listExportFormats()).filter(
        ({ needsProfile }) => hasProfile || !needsProfile,
      )
      if (!formats.value.some((format) => format.extension === extension.value)) extension.value = 'html'
      // Asked for each time, so that the last export's choice never sends this one's records.
      withSamples.value = false
      isAsking.value = true
    })
  }

  async function save(): Promise<void> {
    const { id, job } = comparisons.current ?? {}
    isAsking.value = false
    if (!id) return
    const name = `${job?.name.replace(/\.\w+$/, '') ?? 'partscope'}-report.${extension.value}`
    await screen.attempt(async () => {
      if (bridge.isBrowser)
        return download(
          name,
          new Blob([await host.renderExport({ id, name, withSamples: withSamples.value })]),
        )
      const path = await host.chooseExportPath({ name })
      if (!path) return
      await host.exportComparison({ id, path, withSamples: withSamples.value })
      screen.notice = { tone: 'good', text: `Exported to ${path}` }
    })
  }

  async function saveImage(name: string, format: 'png' | 'svg', base64: string): Promise<void> {
    await screen.attempt(async () => {
      const path = await host.chooseExportPath({
        name: `${name}.${format}`,
      })
      if (!path) return
      await host.saveImage({ path, base64 })
      screen.notice = { tone: 'good', text: `Exported to ${path}` }
    })
  }

  async function saveWheel(): Promise<void> {
    await screen.attempt(async () => {
      const folder = await host.chooseFile({ kind: 'folder' })
      if (folder)
        screen.notice = {
          tone: 'good',
          text: `Saved ${await host.saveWheel({ folder })}. Install it in your notebook with %pip install.`,
        }
    })
  }

  return { saveWheel, formats, isAsking, extension, withSamples, ask, save, saveImage }
})
