import type { InjectionKey, ShallowRef } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import type { StagedTask } from '../charts/task-index.ts'

export interface OpenTask extends StagedTask {
  run: Run
}

/** The task whose numbers are on show. Charts and the table both set it. */
export const OPEN_TASK: InjectionKey<ShallowRef<OpenTask | undefined>> = Symbol('open task')
