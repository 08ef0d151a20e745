import { shallowRef } from 'vue'

export interface PathQuestion {
  title: string
  /** `several`: files or folders. `new`: a name to save under. */
  wants: 'file' | 'folder' | 'several' | 'new'
  name?: string
}

/** What PathDialog is asking now. Backing out answers with no paths. */
export const question = shallowRef<PathQuestion & { answer(paths: string[]): void }>()

export function askForPaths(asked: PathQuestion): Promise<string[]> {
  if (question.value) return Promise.resolve([])
  return new Promise((resolve) => {
    question.value = {
      ...asked,
      answer(paths) {
        question.value = undefined
        resolve(paths)
      },
    }
  })
}
