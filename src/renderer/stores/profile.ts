import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { DatasetProfile } from '../../../engine/model/partitioning.ts'
import { DEFAULTS } from '../../../engine/model/request-limits.ts'
import type { ProfileRequest } from '../../../engine/model/request.ts'
import { bridge, host } from '../host.ts'
import { settingFields } from '../side-panel/setting-fields.ts'
import { useActivity } from './activity.ts'
import { useDraft } from './draft.ts'
import { useScreen } from './screen.ts'

type Count =
  | { status: 'waiting' | 'cancelled' }
  | { status: 'counting'; fraction?: number }
  | { status: 'failed'; message: string }
  | { status: 'done'; profile: DatasetProfile }

/** The partitions and keys of the draft's dataset. A count is dropped as soon as the choices behind it change. */
export const useProfile = defineStore('profile', () => {
  const screen = useScreen()
  const activity = useActivity()
  const draft = useDraft()
  const count = shallowRef<Count>({ status: 'waiting' })
  /** Only the answer to the latest question is shown. */
  let asked = 0

  /** NaN when the job computes its count, which only running it would tell. */
  const partitions = computed(() => {
    const given = draft.settings.partitions
    if (typeof given === 'number') return given
    return Number(settingFields(draft.job).find(({ name }) => name === 'partitions')?.fallback)
  })
  const isCountAssumed = computed(() => Number.isNaN(partitions.value) && draft.partitionBy?.kind !== 'file')

  const request = computed((): ProfileRequest | undefined => {
    if (!draft.dataset || !draft.dataPath) return undefined
    return {
      path: draft.dataPath,
      read: draft.read,
      partitions: Number.isNaN(partitions.value) ? DEFAULTS.partitions : partitions.value,
      partitionBy: draft.partitionBy,
      keyColumn: draft.keyColumn,
    }
  })

  bridge.onEvent((event) => {
    if (event.type === 'progress' && event.ofProfile && count.value.status === 'counting')
      count.value = { status: 'counting', fraction: event.progress.fraction }
  })

  async function answerTo(question: ProfileRequest): Promise<Count> {
    try {
      return { status: 'done', profile: await host.profileDataset(question) }
    } catch (error) {
      const { name, message } = error as Error
      return name === 'Cancelled' ? { status: 'cancelled' } : { status: 'failed', message }
    }
  }

  async function start(): Promise<void> {
    if (!request.value) return
    const mine = ++asked
    count.value = { status: 'counting' }
    const answer = await answerTo(request.value)
    if (mine === asked) count.value = answer
  }

  function stop(status: 'waiting' | 'cancelled'): void {
    asked++
    if (count.value.status === 'counting') void host.cancelProfile()
    count.value = { status }
  }

  watch(request, () => stop('waiting'), { flush: 'sync' })
  watch(
    [request, count, () => activity.busy, () => screen.view],
    () => {
      // Counting beside a comparison would spoil its times.
      if (activity.busy && count.value.status === 'counting') stop('waiting')
      if (!activity.busy && count.value.status === 'waiting' && screen.view === 'data') void start()
    },
    { immediate: true },
  )

  return { count, isCountAssumed, cancel: () => stop('cancelled'), retry: () => stop('waiting') }
})
