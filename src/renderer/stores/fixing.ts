import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import type { Rewrite } from '../../../engine/model/fix.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useComparisons } from './comparisons.ts'
import { useDraft } from './draft.ts'
import { useScreen } from './screen.ts'

/** A rewrite from its proposal, through the user's edits and its proof, to a file. */
export const useFixing = defineStore('fixing', () => {
  const [screen, activity, comparisons, draft] = [useScreen(), useActivity(), useComparisons(), useDraft()]
  /** The one in the dialog. */
  const proposal = shallowRef<Rewrite>()

  async function propose(variant: string): Promise<void> {
    const id = comparisons.current?.id
    if (id)
      await screen.attempt(async () => void (proposal.value = await host.proposeRewrite({ id, variant })))
  }

  async function prove(rewrite: Rewrite): Promise<void> {
    proposal.value = undefined
    const [{ name, path }] = rewrite.files
    const request = { ...draft.scriptsRequest(path), scripts: [path], rewrite }
    await activity.perform(async () =>
      comparisons.show(await activity.measuring(() => host.fixProgram(request), { name })),
    )
  }

  async function save({ files }: Rewrite): Promise<void> {
    await screen.attempt(async () => {
      const path = files.slice(1).some(({ before, after }) => before !== after)
        ? await host.chooseFile({ kind: 'folder' })
        : await host.chooseJobPath({ name: files[0].name.replace(/(\.py)?$/i, '_fixed.py') })
      if (path)
        screen.notice = {
          tone: 'good',
          text: `Saved ${(await host.saveRewrite({ files, path })).join(' and ')}`,
        }
    })
  }

  return { proposal, propose, prove, save }
})
