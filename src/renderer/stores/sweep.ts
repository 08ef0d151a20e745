import { defineStore } from 'pinia'
import { computed, reactive } from 'vue'
import { planSweep, type Swept } from '../sweep/lists.ts'
import { useDraft } from './draft.ts'

/** The lists of the next sweep. A list that the user has not touched follows the job and the dataset. */
export const useSweep = defineStore('sweep', () => {
  const draft = useDraft()
  const typed = reactive<Partial<Record<Swept, string>>>({})

  const lists = computed((): Record<Swept, string> => {
    // Partitioning by file fixes the number of partitions.
    const byFile = draft.partitionBy?.kind === 'file'
    return {
      partitions: typed.partitions ?? (byFile ? '' : '2, 8, 32'),
      workers: typed.workers ?? (byFile ? '1, 2' : ''),
      batchSize: typed.batchSize ?? (draft.variants?.includes('mapPartitions-batch') ? '10, 100, 1000' : ''),
    }
  })
  const plan = computed(() => planSweep(lists.value))

  return { typed, lists, plan }
})
