import type { InjectionKey } from 'vue'
import type { Rewrite } from '../../../engine/model/fix.ts'

/** What only the window can do with a rewrite. A report is given none of it. */
export interface FixActions {
  propose(variant: string): void
  edit(rewrite: Rewrite): void
  save(rewrite: Rewrite): void
}

export const FIX_ACTIONS: InjectionKey<FixActions> = Symbol('fix actions')
