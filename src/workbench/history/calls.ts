import { JsonText } from '../json-text.ts'
import type { Session } from '../session.ts'
import type { HistoryCalls } from './api.ts'

export function historyCalls(session: Session): HistoryCalls {
  const { history } = session
  return {
    listHistory: () => history.list(),
    pageHistory: (request) => history.page(request),
    async getComparison({ id, keepsBlocks }) {
      // The latest may be this entry's own export, which lacks its sample records.
      if (session.latest?.id === id && (await history.entry(id).catch(() => undefined)))
        session.latest = undefined
      return new JsonText(
        session.latest?.id === id ? JSON.stringify(session.latest) : await history.getJson(id, keepsBlocks),
      )
    },
    getEntry: async ({ id }) => (await history.entry(id)) ?? null,
    editEntry: (edit) => history.edit(edit),
    deleteEntries: ({ ids }) => history.delete(ids),
    restoreEntries: ({ ids }) => history.restore(ids),
    getTrend: ({ id }) => history.trend(id),
    planRerun: async ({ id }) => (await import('./rerun.ts')).planRerun(id, session),
    rerun: ({ save = true, ...request }) =>
      session.measuring(save, async (watch) => (await import('./rerun.ts')).rerun(request, session, watch)),
    compareRuns: async ({ runs }) =>
      (session.latest = await (await import('./compare-runs.ts')).compareRuns(runs, history)),
    openExport: async ({ path, save = true }) =>
      (session.latest = await (await import('./open-export.ts')).openExport(path, save, session)),
    isExport: async ({ path }) => (await import('./open-export.ts')).isExport(path),
  }
}
