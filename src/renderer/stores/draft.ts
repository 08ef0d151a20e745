import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import type { DatasetPreview, Detected } from '../../../engine/model/dataset.ts'
import { isPythonFile, runsOnSpark } from '../../../engine/model/file-kinds.ts'
import type { JobOutline } from '../../../engine/model/job-outline.ts'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import type { CompareRequest, ScriptsRequest } from '../../../engine/model/request.ts'
import { hasKeyField } from '../dataset/key-fields.ts'
import { host, type FileKind } from '../host.ts'
import type { SettingName } from '../side-panel/setting-fields.ts'
import {
  type ProgramFields,
  programRequestOf,
  type SparkFields,
  sparkRequestOf,
} from '../side-panel/spark-fields.ts'
import { useActivity } from './activity.ts'
import { useEditor } from './editor.ts'
import { useScreen, type Notice } from './screen.ts'

function defaultVariants(job: JobOutline | undefined): string[] {
  return (job?.variants ?? []).filter(({ byDefault }) => byDefault).map(({ name }) => name)
}

/** The next comparison, as the user is putting it together. */
export const useDraft = defineStore('draft', () => {
  const screen = useScreen()
  const activity = useActivity()
  const editor = useEditor()
  const examples = shallowRef<Awaited<ReturnType<typeof host.listExamples>>>([])
  const job = computed(() => editor.outlined?.outline)
  const dataset = shallowRef<DatasetPreview>()
  /** Set even when the file was refused, so that an override can settle it. */
  const dataPath = ref<string>()
  const read = shallowRef<ReadOptions>({})
  const partitionBy = shallowRef<PartitionBy>()
  const keyColumn = ref<string>()
  /** From the last read that worked, so that a refused override leaves the choice of sheets in place. */
  const detected = shallowRef<Detected>()
  const refusal = shallowRef<Notice>()
  const isLoading = ref(false)
  const ticked = ref<string[]>([])
  /** An emptied number field holds ''. */
  const settings = reactive<Partial<Record<SettingName, number | ''>>>({})
  const spark = reactive<SparkFields>({ master: '', conf: '', sparkSubmit: '', address: '' })
  /** Those that run after the job, when that is an unchanged script. */
  const otherScripts = shallowRef<string[]>([])
  const isPython = computed(() => isPythonFile(job.value?.path ?? ''))

  const isOnSpark = computed(() => runsOnSpark(job.value?.path ?? ''))
  const program = reactive<ProgramFields>({
    arguments: '',
    pyFiles: '',
    jars: '',
    mainClass: '',
    userPackages: '',
    repeats: '',
  })

  /** In the job's order, whatever order they were ticked in: the first is the baseline. */
  const variants = computed(() =>
    job.value?.variants?.map(({ name }) => name).filter((name) => ticked.value.includes(name)),
  )

  /** Why it cannot run yet. */
  const obstacle = computed(() => {
    if (!job.value) return 'Pick an example or open a job.'
    if (refusal.value) return 'The dataset was not read. See the Data tab.'
    if (job.value.variants?.length === 0) return 'The job needs to export transform or variants.'
    if (variants.value?.length === 0) return 'Tick at least one variant.'
    return undefined
  })

  // The ticks follow the text. What the user chose stays, for each variant that the text offers as before.
  watch(
    () => editor.outlined,
    (now, before) => {
      const isSameJob = now?.id === before?.id
      if (!isSameJob) otherScripts.value = []
      const known = isSameJob ? (before?.outline.variants ?? []) : []
      ticked.value = (now?.outline.variants ?? [])
        .filter(({ name, byDefault }) =>
          known.some((old) => old.name === name && old.byDefault === byDefault)
            ? ticked.value.includes(name)
            : byDefault,
        )
        .map(({ name }) => name)
    },
    { flush: 'sync' },
  )

  /** Opens the job in the editor, and never runs it. Reading the same job again keeps the user's ticks. */
  async function readJob(path: string): Promise<void> {
    await editor.open(path)
  }

  /** Drops the user's dataset, ticks and settings, so that the job runs as it was written. */
  async function readExample(path: string): Promise<void> {
    await readJob(path)
    ticked.value = defaultVariants(job.value)
    removeDataset()
    spark.address = ''
    for (const name of Object.keys(settings) as SettingName[]) settings[name] = ''
  }

  async function loadExamples(): Promise<void> {
    examples.value = await host.listExamples()
    if (examples.value.length > 0) await editor.openIfEmpty(examples.value[0].path)
  }

  async function open(kind: FileKind, path: string): Promise<void> {
    if (kind === 'job') {
      return screen.attempt(async () => {
        await readJob(path)
        screen.view = 'job'
      })
    }
    await activity.perform(() => replaceDataset(path))
  }

  async function replaceDataset(path: string): Promise<void> {
    removeDataset()
    await load(path)
  }

  function removeDataset(): void {
    dataset.value = dataPath.value = partitionBy.value = refusal.value = undefined
    keyColumn.value = detected.value = undefined
    read.value = {}
  }

  async function load(path: string): Promise<void> {
    isLoading.value = true
    dataPath.value = path
    screen.view = 'data'
    try {
      const opened = await host.openDataset({ path, read: read.value })
      const by = partitionBy.value
      if (by?.kind === 'hash' && !hasKeyField(opened, by.column)) partitionBy.value = undefined
      if (keyColumn.value && !hasKeyField(opened, keyColumn.value)) keyColumn.value = undefined
      dataset.value = opened
      detected.value = opened.detected
      refusal.value = undefined
    } catch (error) {
      dataset.value = undefined
      const { name, message } = error as Error
      refusal.value =
        name === 'Cancelled'
          ? { tone: 'warn', text: 'Reading was cancelled.' }
          : { tone: 'danger', text: message }
    }
    isLoading.value = false
  }

  async function override(change: ReadOptions): Promise<void> {
    const path = dataPath.value
    if (!path) return
    await activity.perform(async () => {
      read.value = { ...read.value, ...change }
      await load(path)
    })
  }

  async function choose(kind: FileKind): Promise<void> {
    await screen.attempt(async () => {
      const path = await host.chooseFile({ kind })
      if (path) await open(kind, path)
    })
  }

  function request(path: string): CompareRequest {
    const given = Object.entries(settings).filter(([, value]) => typeof value === 'number')
    return {
      job: path,
      data: dataPath.value,
      read: dataPath.value ? read.value : undefined,
      partitionBy: partitionBy.value && { ...partitionBy.value },
      variants: variants.value,
      ...Object.fromEntries(given),
      ...(isOnSpark.value && { ...sparkRequestOf(spark), workers: undefined }),
      ...(isOnSpark.value &&
        spark.address && { data: spark.address, read: undefined, partitionBy: undefined }),
    }
  }

  function scriptsRequest(path: string): ScriptsRequest {
    return { scripts: [path, ...otherScripts.value], ...sparkRequestOf(spark), ...programRequestOf(program) }
  }

  async function addScripts(): Promise<void> {
    await screen.attempt(async () => {
      otherScripts.value = [...new Set([...otherScripts.value, ...(await host.chooseScripts())])]
    })
  }

  return {
    examples,
    job,
    dataset,
    dataPath,
    read,
    partitionBy,
    keyColumn,
    detected,
    refusal,
    isLoading,
    replaceDataset,
    override,
    removeDataset,
    ticked,
    settings,
    variants,
    obstacle,
    readJob,
    readExample,
    loadExamples,
    open,
    choose,
    request,
    spark,
    isPython,
    isOnSpark,
    program,
    otherScripts,
    scriptsRequest,
    addScripts,
  }
})
