import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import type { Preferences } from '../../workbench/preferences.ts'
import { host } from '../host.ts'
import { useComparisons } from './comparisons.ts'
import { useDraft } from './draft.ts'
import { useEditor } from './editor.ts'
import { useExports } from './exports.ts'
import { useHistory } from './history.ts'
import { useScreen } from './screen.ts'

const JOB_NAME = /\.(m?[jt]s|py|scala|java|jar)$/i
const MAX_RECENT = 10

/** Opening files of any kind, and what is remembered of them and of the settings. */
export const useFiles = defineStore('files', () => {
  const [screen, draft, comparisons, history, exporting] = [
    useScreen(),
    useDraft(),
    useComparisons(),
    useHistory(),
    useExports(),
  ]
  const editor = useEditor()
  const recent = shallowRef<NonNullable<Preferences['recent']>>([])

  /** Each as what its name or its first bytes say it is. Event logs open together. */
  async function open(paths: string[]): Promise<void> {
    screen.notice = undefined
    const logs: string[] = []
    for (const path of paths) {
      if (JOB_NAME.test(path)) await draft.open('job', path)
      else if (await host.isEventLog({ path })) logs.push(path)
      else if (await host.isExport({ path })) await history.openExport(path)
      else await draft.open('dataset', path)
      if (screen.notice) return
    }
    if (logs.length > 0) await comparisons.importLogs(logs)
  }

  async function chooseExport(): Promise<void> {
    const path = await host.chooseFile({ kind: 'export' })
    if (path) await history.openExport(path)
  }

  function remember(kind: 'job' | 'dataset', path: string | undefined): void {
    if (!path) return
    recent.value = [{ kind, path }, ...recent.value.filter((file) => file.path !== path)].slice(0, MAX_RECENT)
  }

  async function restore(): Promise<void> {
    const kept = await host.getPreferences()
    recent.value = kept.recent ?? []
    exporting.extension = kept.exportExtension ?? exporting.extension
    Object.assign(draft.settings, kept.settings)
    Object.assign(draft.spark, kept.spark)
    watch(
      () => (editor.current?.isExample ? undefined : editor.current?.path),
      (path) => remember('job', path),
    )
    watch(
      () => draft.dataset?.path,
      (path) => remember('dataset', path),
    )
    watch(
      (): Preferences => ({
        recent: recent.value,
        settings: Object.fromEntries(
          Object.entries(draft.settings).flatMap(([name, value]) =>
            typeof value === 'number' ? [[name, value]] : [],
          ),
        ),
        spark: { master: draft.spark.master, sparkSubmit: draft.spark.sparkSubmit },
        exportExtension: exporting.extension,
      }),
      (preferences) => void host.setPreferences(preferences).catch(() => {}),
    )
  }

  return { recent, open, chooseExport, restore }
})
