import { defineStore } from 'pinia'
import { reactive, ref, watch } from 'vue'
import type { Recipe } from '../../../engine/model/generator.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useDraft } from './draft.ts'
import { useScreen } from './screen.ts'

/** The form that generates a dataset. It takes the Data tab's place until a dataset is opened. */
export const useGenerator = defineStore('generator', () => {
  const screen = useScreen()
  const activity = useActivity()
  const draft = useDraft()
  const isShown = ref(false)
  const isWriting = ref(false)
  const recipe = reactive<Recipe>({ rows: 100_000, widthBytes: 100, keys: 1000, skew: 1, seed: 1 })

  watch(
    () => draft.isLoading,
    () => (isShown.value = false),
  )

  function show(): void {
    isShown.value = true
    screen.view = 'data'
  }

  async function generate(): Promise<void> {
    await activity.perform(async () => {
      const path = await host.chooseGeneratedPath({ name: 'generated.csv' })
      if (!path || activity.cancelled) return
      isWriting.value = true
      await host.generateDataset({ path, recipe: { ...recipe } }).finally(() => (isWriting.value = false))
      activity.progress = undefined
      await draft.replaceDataset(path)
      draft.keyColumn = 'key'
    })
  }

  return { isShown, isWriting, recipe, show, generate }
})
