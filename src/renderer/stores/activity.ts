import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { Progress } from '../../../engine/model/progress.ts'
import { bridge, host } from '../host.ts'
import { useScreen } from './screen.ts'

const MOST_OUTPUT_CHARACTERS = 20_000

/** The one long piece of work that the workbench is doing: a load or a comparison. */
export const useActivity = defineStore('activity', () => {
  const screen = useScreen()
  const busy = ref(false)
  const cancelled = ref(false)
  const progress = shallowRef<Progress>()
  const jobOutput = ref('')

  bridge.onEvent((event) => {
    if (event.type === 'progress' && !event.ofProfile) progress.value = event.progress
    if (event.type === 'jobOutput')
      jobOutput.value = (jobOutput.value + event.text).slice(-MOST_OUTPUT_CHARACTERS)
  })

  async function perform(work: () => Promise<void>): Promise<void> {
    if (busy.value) {
      screen.notice = { tone: 'warn', text: 'Partscope is still working. Wait for it, or press Cancel.' }
      return
    }
    busy.value = true
    cancelled.value = false
    progress.value = undefined
    await screen.attempt(work)
    busy.value = false
  }

  async function cancel(): Promise<void> {
    cancelled.value = true
    await screen.attempt(() => host.cancel())
  }

  return { busy, cancelled, progress, jobOutput, perform, cancel }
})
