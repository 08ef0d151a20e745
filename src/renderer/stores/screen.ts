import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'

export type View = 'comparison' | 'data' | 'job' | 'history' | 'examples'

export interface Notice {
  tone: 'good' | 'warn' | 'danger'
  text: string
}

/** Which view is on show, and the last thing that the user has to be told. */
export const useScreen = defineStore('screen', () => {
  const view = ref<View>('comparison')
  const notice = shallowRef<Notice>()

  /** Does what the user asked for, and shows them why if it fails. */
  async function attempt(action: () => Promise<void>): Promise<void> {
    notice.value = undefined
    try {
      await action()
    } catch (thrown) {
      const { name, message } = thrown as Error
      notice.value = { tone: name === 'Cancelled' ? 'warn' : 'danger', text: message }
    }
  }

  return { view, notice, attempt }
})
