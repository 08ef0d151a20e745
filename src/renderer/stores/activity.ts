import { defineStore } from 'pinia'
import { computed, ref, shallowRef, triggerRef } from 'vue'
import type { Progress } from '../../../engine/model/progress.ts'
import { bridge, host } from '../host.ts'
import { Printed } from '../live/printed.ts'
import { Timeline } from '../live/timeline.ts'
import { useScreen } from './screen.ts'

const STILL_WORKING = 'Partscope is still working. Wait for it, or press Cancel.'

/** What is known of a comparison before its first task ends. */
interface Subject {
  name?: string
  variants?: string[]
}

/** The one long piece of work that the workbench is doing: a load or a comparison. */
export const useActivity = defineStore('activity', () => {
  const screen = useScreen()
  const busy = ref(false)
  const whyBusy = computed(() => busy.value && STILL_WORKING)
  const cancelled = ref(false)
  const progress = shallowRef<Progress>()
  const isMeasuring = ref(false)
  const subject = shallowRef<Subject>({})
  // Both change in place, many times a second, and are too large to be watched in depth.
  const printed = shallowRef(new Printed())
  const timelines = shallowRef(new Map<string, Timeline>())

  bridge.onEvent((event) => {
    if (event.type === 'progress' && !event.ofProfile) progress.value = event.progress
    if (event.type === 'jobOutput') {
      printed.value.add(event.text, event.source)
      triggerRef(printed)
    }
    if (event.type === 'tasks') {
      const timeline = timelines.value.get(event.live.variant) ?? new Timeline()
      timeline.add(event.live)
      timelines.value.set(event.live.variant, timeline)
      triggerRef(timelines)
    }
  })

  /** Within `perform`: shows the tasks of the comparison that `measure` makes, as they finish. */
  async function measuring<T>(measure: () => Promise<T>, of: Subject = {}): Promise<T> {
    subject.value = of
    printed.value = new Printed()
    timelines.value = new Map()
    isMeasuring.value = true
    screen.view = 'comparison'
    try {
      return await measure()
    } finally {
      isMeasuring.value = false
    }
  }

  async function perform(work: () => Promise<void>): Promise<void> {
    if (busy.value) {
      screen.notice = { tone: 'warn', text: STILL_WORKING }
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

  return {
    busy,
    whyBusy,
    cancelled,
    progress,
    isMeasuring,
    subject,
    printed,
    timelines,
    perform,
    measuring,
    cancel,
  }
})
