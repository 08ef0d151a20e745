import { backendFor } from '../backends/list.ts'
import type { Session } from '../measuring/backend.ts'
import { measure } from '../measuring/measure.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled } from '../model/errors.ts'
import type { CompareRequest } from '../model/request.ts'
import type { RunObserver, Runtime } from '../processes/runtime.ts'
import { jobComparison, nothingRan } from './document.ts'

export async function withSession<T>(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const session = await backendFor(request.job).open(request, runtime, observer)
  return use(session).finally(() => session.close())
}

/** Runs a job's variants and judges them. After Cancel it gives what had been measured. */
export async function compare(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const createdAt = new Date()
  const measured = await withSession(request, runtime, observer, async (session) => {
    const setting = await session.at()
    return { session, settings: setting.settings, analysis: await measure(session, setting, observer) }
  })
  if (observer.signal?.aborted && nothingRan(measured.analysis)) throw new Cancelled()
  return jobComparison(measured, createdAt, request)
}
