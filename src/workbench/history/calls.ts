import type { Session } from '../session.ts'
import type { HistoryCalls } from './api.ts'

export function historyCalls(session: Session): HistoryCalls {
  return {
    listHistory: () => session.history.list(),
    getComparison: ({ id }) => session.find(id),
  }
}
