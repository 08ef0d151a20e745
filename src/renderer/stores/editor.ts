import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef } from 'vue'
import { isPythonFile } from '../../../engine/model/file-kinds.ts'
import { draftKeeper } from '../editor/draft-keeper.ts'
import { agreeingWith, draftOf, freeName, isUnsaved, newId, type OpenJob } from '../editor/open-job.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useScreen } from './screen.ts'

const POLL_MS = 1000
const TYPING_PAUSE_MS = 250

type Outlined = Awaited<ReturnType<typeof host.outlineDraft>> & { id: string }

/** The job in the editor, and the others that have unsaved work. */
export const useEditor = defineStore('editor', () => {
  const screen = useScreen()
  const activity = useActivity()
  const current = shallowRef<OpenJob>()
  const others = shallowRef<OpenJob[]>([])
  const all = computed(() => (current.value ? [current.value, ...others.value] : others.value))
  /** Trails the text while the user types. */
  const outlined = shallowRef<Outlined>()
  /** Why the last run did not start, and the text that it was given. */
  const refusal = shallowRef<{ id: string; text: string; message: string }>()
  const isChoosingTemplate = ref(false)
  const wantsFocus = ref(false)
  /** Counts the times that the editor's key asked for a run. The side panel answers, with its fields checked. */
  const runRequests = ref(0)
  const keep = draftKeeper(({ message }) => (screen.notice = { tone: 'danger', text: message }))
  let lastRun: { id: string; text: string } | undefined
  let pause: ReturnType<typeof setTimeout> | undefined
  let turn: Promise<unknown> = Promise.resolve()

  /** One step at a time, or a poll could take the editor's own save for a change made outside. */
  function inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = turn.then(step)
    turn = result.catch(() => undefined)
    return result
  }

  async function outline(): Promise<void> {
    clearTimeout(pause)
    if (!current.value) return
    const draft = draftOf(current.value)
    const found = await host.outlineDraft(draft)
    const last = outlined.value
    // Half-typed text must not empty the side panel. Python's parser reads past a mistake by itself.
    if (found.problems.length > 0 && !isPythonFile(draft.name) && last?.id === draft.id)
      found.outline = { ...last.outline, name: draft.name, path: found.outline.path, source: draft.text }
    outlined.value = { ...found, id: draft.id }
  }

  /** Takes in what happened to the file: silently if the user has no work in it. Says whether anything had. */
  async function lookOutside(job: OpenJob): Promise<boolean> {
    if (!job.path) return false
    const version = await host.jobFileVersion({ path: job.path })
    const seen = job.outside === 'gone' ? null : (job.outside ?? job).version
    if (version === seen && (version === null || job.outside || job.baseText !== undefined)) return false
    const file = version === null ? 'gone' : await host.readJobFile({ path: job.path })
    if (file === 'gone') job.outside = file
    else if (job.text === job.baseText || job.text === file.text) Object.assign(job, agreeingWith(file))
    else if (file.version === job.version || file.text === job.baseText)
      Object.assign(job, agreeingWith(file), { text: job.text })
    else job.outside = file
    keep(job)
    return true
  }

  async function show(job: OpenJob): Promise<void> {
    const left = current.value
    others.value = all.value.filter((other) => other !== job && isUnsaved(other))
    if (left && left !== job && !isUnsaved(left) && !left.path) keep(left)
    current.value = job
    isChoosingTemplate.value = false
    // A file that cannot be read now must not bar the way to the text that was kept.
    await lookOutside(job).catch(() => false)
    await outline()
  }

  async function showFile(path: string): Promise<void> {
    const known = all.value.find((job) => job.path === path)
    if (known) return show(known)
    // A job with no file is known to the history by the path that it ran from.
    const staged = all.value.find(({ id, path: own }) => !own && path.split(/[\\/]/).at(-2) === id)
    await show(staged ?? reactive({ id: newId(), ...agreeingWith(await host.readJobFile({ path })) }))
  }

  const open = (path: string) => inTurn(() => showFile(path))
  const openIfEmpty = (path: string) => inTurn(async () => (current.value ? undefined : showFile(path)))
  const switchTo = (job: OpenJob) => screen.attempt(() => inTurn(() => show(job)))

  /** Offers the templates. */
  function newJob(): void {
    isChoosingTemplate.value = true
    screen.view = 'job'
  }

  async function startFrom({ name, text }: { name: string; text: string }): Promise<void> {
    wantsFocus.value = true
    await switchTo(reactive({ id: newId(), name: freeName(name, all.value), text, baseText: text }))
  }

  function edit(job: OpenJob, text: string): void {
    if (job.text === text) return
    if (job.isExample) {
      const name = freeName(job.name.replace(/\.\w+$/, '-copy$&'), others.value)
      Object.assign(job, { name, path: undefined, version: undefined, isExample: false })
    }
    job.text = text
    keep(job)
    clearTimeout(pause)
    // Run outlines the text again, and reports a failure.
    pause = setTimeout(() => void inTurn(outline).catch(() => undefined), TYPING_PAUSE_MS)
  }

  async function write(job: OpenJob, as?: string): Promise<void> {
    const saved = await host.saveJobFile({ draft: draftOf(job), as })
    if (!saved) {
      await lookOutside(job)
      // Such as a change of line ends alone, which needs no decision.
      if (!job.outside) return write(job)
      throw unsettled(job)
    }
    // The user may have typed on meanwhile.
    Object.assign(job, agreeingWith(saved.file), { text: job.text })
    keep(job)
    if (saved.note) screen.notice = { tone: 'good', text: `Saved ${job.name}. ${saved.note}` }
    await outline()
  }

  function unsettled({ name, outside }: OpenJob): Error {
    screen.view = 'job'
    const what = outside === 'gone' ? 'is no longer on disk' : 'was changed outside Partscope'
    return new Error(`${name} ${what}. Choose what to keep first.`)
  }

  async function saveAs(): Promise<void> {
    await screen.attempt(async () => {
      const job = current.value
      if (!job) throw new Error('There is no job to save.')
      const path = await host.chooseJobPath({ name: job.name })
      if (path) await inTurn(() => write(job, path))
    })
  }

  async function save(): Promise<void> {
    const job = current.value
    if (!job?.path || job.isExample) return saveAs()
    await screen.attempt(() =>
      inTurn(async () => {
        if (await lookOutside(job)) await outline()
        if (isUnsaved(job)) await write(job, job.outside === 'gone' ? job.path : undefined)
      }),
    )
  }

  /** Saves over the change that the user was shown, but not over a later one. */
  async function keepMine(): Promise<void> {
    const job = current.value
    const outside = job?.outside
    if (!job || !outside) return
    await screen.attempt(() =>
      inTurn(() => {
        const theirs = outside === 'gone' ? undefined : outside
        Object.assign(job, { version: theirs?.version, baseText: theirs?.text, outside: undefined })
        return write(job)
      }),
    )
  }

  /** Goes back to the file as it is on disk. A job with no file is closed, and `instead` is opened. */
  async function discard(instead: string): Promise<void> {
    const job = current.value
    if (!job) return
    await screen.attempt(() =>
      inTurn(async () => {
        if (job.path && job.outside !== 'gone') {
          Object.assign(job, agreeingWith(await host.readJobFile({ path: job.path })))
          keep(job)
          return outline()
        }
        keep(Object.assign(job, { baseText: job.text, outside: undefined }))
        await showFile(instead)
      }),
    )
  }

  /** Brings back the unsaved work of last time. */
  async function restore(): Promise<void> {
    await screen.attempt(() =>
      inTurn(async () => {
        const { drafts, unreadable } = await host.listDrafts()
        const found = drafts
          .filter(({ id }) => all.value.every((job) => job.id !== id))
          .map((one) => reactive(one))
        others.value = [...others.value, ...found]
        const shown = current.value
        const next =
          !shown || shown.isExample ? found.at(0) : found.find(({ path }) => path && path === shown.path)
        if (next) await show(next)
        const text = [
          found.length > 0 &&
            `Unsaved work was restored: ${found.map(({ name }) => name).join(', ')}. See the Job tab.`,
          unreadable.length > 0 && `A draft is damaged, and was left as it is: ${unreadable.join(', ')}.`,
        ].filter(Boolean)
        if (text.length > 0)
          screen.notice = { tone: unreadable.length > 0 ? 'warn' : 'good', text: text.join('\n') }
      }),
    )
  }

  /** The text on screen, as the engine takes it. Only a script has to be saved first: Spark reads its file. */
  function fileToRun(): Promise<{ path: string; source?: string }> {
    return inTurn(async () => {
      const job = current.value
      if (!job) throw new Error('Pick an example or open a job.')
      await lookOutside(job)
      await outline()
      refusal.value = undefined
      lastRun = { id: job.id, text: job.text }
      if (!job.path) return { path: await host.stageDraft(draftOf(job)) }
      if (!isUnsaved(job)) return { path: job.path }
      if (!outlined.value?.outline.isScript) return { path: job.path, source: job.text }
      if (job.outside) throw unsettled(job)
      await write(job)
      return { path: job.path }
    })
  }

  function noteRefusal(message: string): void {
    refusal.value = lastRun && { ...lastRun, message }
    wantsFocus.value = screen.view === 'job'
  }

  async function poll(): Promise<void> {
    // A comparison has the machine to itself. A file that is unreadable for a moment is tried again.
    if (!activity.isMeasuring && !document.hidden)
      await inTurn(async () => current.value && (await lookOutside(current.value)) && outline()).catch(
        () => undefined,
      )
    setTimeout(poll, POLL_MS)
  }
  setTimeout(poll, POLL_MS)

  return {
    ...{ current, others, outlined, refusal, isChoosingTemplate, wantsFocus, runRequests },
    ...{ open, openIfEmpty, switchTo, newJob, startFrom, edit },
    ...{ save, saveAs, keepMine, discard, restore, fileToRun, noteRefusal },
  }
})
