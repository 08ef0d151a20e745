<script setup lang="ts">
import { computed, inject, ref, useTemplateRef, watch } from 'vue'
import type { Run, Task } from '../../../engine/model/run.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { isPrinting } from '../comparison/printing.ts'
import { useLeftOutColumns } from './fitting-columns.ts'
import { OPEN_TASK } from './open-task.ts'
import {
  columnsOf,
  NAMING,
  RUN_TIME,
  sortedTasks,
  spareColumns,
  taskCount,
  totalOf,
  type Column,
} from './task-columns.ts'

const PAGE_SIZE = 10

const props = defineProps<{ runs: Run[]; colours: string[] }>()
const openTask = inject(OPEN_TASK)!
const only = ref(-1)
const chosenOrder = ref({ label: RUN_TIME, isDescending: true })
const page = ref(0)
watch([only, chosenOrder], () => (page.value = 0))

const order = computed(() => (isPrinting.value ? { label: RUN_TIME, isDescending: true } : chosenOrder.value))
const listed = computed(() => (only.value < 0 || isPrinting.value ? props.runs : [props.runs[only.value]]))
const count = computed(() => taskCount(listed.value))
const spare = computed(() => (isPrinting.value ? [] : spareColumns(props.runs)))
const leftOut = useLeftOutColumns(useTemplateRef('holder'), () => spare.value)
const isShown = (label: string): boolean => !leftOut.value.includes(label)
const measured = computed(() => columnsOf(props.runs))
const columns = computed(() => measured.value.filter(({ label }) => isShown(label)))
const sorted = computed(() => sortedTasks(listed.value, order.value.label, order.value.isDescending))
const first = computed(() => (isPrinting.value ? 0 : page.value * PAGE_SIZE))
const rows = computed(() => sorted.value(first.value, first.value + PAGE_SIZE))
const totals = computed(() =>
  listed.value.map((run) => ({
    run,
    cells: new Map(measured.value.map((column) => [column, totalOf(run, column)])),
  })),
)
const turns = computed(() => {
  const last = Math.max(0, Math.ceil(count.value / PAGE_SIZE) - 1)
  return { First: 0, Previous: Math.max(0, page.value - 1), Next: Math.min(last, page.value + 1), Last: last }
})

const colourOf = (run: Run): string => props.colours[props.runs.indexOf(run)]
const isNaming = (label: string): boolean => NAMING.some((name) => name === label)

function cell(task: Task, { read, format, label }: Column): string {
  const value = read(task)
  const isEstimate = task.setupSampled && (label === 'Setup' || label === 'Compute')
  return value === undefined ? '–' : `${isEstimate ? '≈ ' : ''}${format(value)}`
}

function sortBy(label: string): void {
  const isLargestFirst = label === 'Status' || !(isNaming(label) || label === 'Start')
  chosenOrder.value = {
    label,
    isDescending: label === order.value.label ? !order.value.isDescending : isLargestFirst,
  }
}

function open(index: number, { currentTarget }: MouseEvent): void {
  ;(currentTarget as Element).querySelector('button')!.focus()
  openTask.value = rows.value[index]
}
</script>

<template>
  <section v-if="taskCount(runs) > 0" class="spark-row unbroken" aria-label="Task table">
    <header>
      <h3>Task table</h3>
      <p v-if="isPrinting" class="faint">The slowest {{ rows.length }} of {{ countOf(count, 'task') }}</p>
      <p v-else class="faint" aria-live="polite">
        {{ formatCount(first + Math.min(1, count)) }}–{{ formatCount(first + rows.length) }} of
        {{ countOf(count, 'task') }}
      </p>
      <div class="controls screen-only">
        <select v-if="runs.length > 1" v-model="only" class="field" aria-label="Tasks to list">
          <option :value="-1">All variants</option>
          <option v-for="({ variant }, index) in runs" :key="index" :value="index" :label="variant" />
        </select>
        <template v-if="count > PAGE_SIZE">
          <button
            v-for="(to, name) in turns"
            :key="name"
            class="button"
            :aria-label="`${name} page of tasks`"
            :aria-disabled="to === page"
            :title="to === page ? `This is the ${page === 0 ? 'first' : 'last'} page.` : undefined"
            @click="page = to"
          >
            {{ name }}
          </button>
        </template>
      </div>
    </header>
    <div ref="holder" class="scroll">
      <table aria-label="Every task">
        <thead>
          <tr>
            <th
              v-for="label in [...NAMING.filter(isShown), ...columns.map((column) => column.label)]"
              :key="label"
              :class="{ number: !isNaming(label) }"
              :aria-sort="label !== order.label ? undefined : order.isDescending ? 'descending' : 'ascending'"
            >
              <button :aria-label="`Sort by ${label}`" @click="sortBy(label)">{{ label }}</button>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="({ run, stage, task }, index) in rows"
            :key="index"
            :class="{ open: task === openTask?.task }"
            @click="open(index, $event)"
          >
            <th scope="row">
              <button :aria-label="`Open partition ${task.partition} of stage ${stage.id} of ${run.variant}`">
                {{ formatCount(task.partition) }}
              </button>
            </th>
            <td v-if="isShown('Stage')">{{ stage.id }}</td>
            <td class="clipped" :title="run.variant">
              <span class="swatch" :style="{ background: colourOf(run) }" /><code>{{ run.variant }}</code>
            </td>
            <td v-if="isShown('Worker')" class="clipped" :title="task.worker">{{ task.worker }}</td>
            <td v-if="isShown('Status')" :class="{ danger: task.status === 'failed' }">{{ task.status }}</td>
            <td v-for="column in columns" :key="column.label" class="number">{{ cell(task, column) }}</td>
          </tr>
        </tbody>
        <tfoot>
          <tr v-for="({ run, cells }, index) in totals" :key="index">
            <th scope="row" :colspan="['Partition', 'Stage'].filter(isShown).length" class="clipped">
              All {{ countOf(taskCount([run]), 'task') }}
            </th>
            <td :colspan="['Variant', 'Worker', 'Status'].filter(isShown).length" class="clipped">
              <span class="swatch" :style="{ background: colourOf(run) }" /><code>{{ run.variant }}</code>
            </td>
            <td v-for="column in columns" :key="column.label" class="number">{{ cells.get(column) }}</td>
          </tr>
        </tfoot>
      </table>
    </div>
    <p v-if="leftOut.length > 0" class="faint screen-only">
      Some columns do not fit this window. Click a task to see all of its figures.
    </p>
  </section>
</template>

<style scoped src="../sweep/figure-table.css" />
<style scoped>
.controls {
  display: flex;
  gap: 4px;
  margin-left: auto;
  font-size: 12px;
}
.controls > * {
  max-width: 200px;
  height: 24px;
}
[aria-disabled='true'] {
  cursor: default;
  opacity: 0.5;
}
.scroll {
  container-type: inline-size;
  overflow-x: auto;
}
table :is(th, td) {
  max-width: 190px;
  padding: 0 6px;
  font-size: 12px;
  line-height: 24px;
}
@container (width < 900px) {
  table :is(th, td) {
    padding: 0 4px;
  }
}
thead th {
  vertical-align: bottom;
}
table button {
  min-width: 24px;
  min-height: 24px;
  padding: 0;
  border: 0;
  background: none;
  line-height: 1.2;
  outline-offset: -2px;
  text-align: inherit;
  white-space: normal;
}
tbody button {
  text-decoration: underline;
  text-underline-offset: 2px;
}
[aria-sort] button {
  color: var(--text);
  font-weight: 600;
  white-space: nowrap;
}
[aria-sort='descending'] button::after {
  content: ' ↓';
}
[aria-sort='ascending'] button::after {
  content: ' ↑';
}
tbody tr {
  cursor: pointer;
}
tbody tr:hover,
.open {
  background: var(--hover);
}
tfoot {
  border-top: 1px solid var(--edge);
  background: var(--panel);
}
.print table :is(th, td, code) {
  padding: 0 3px;
  font-size: 10.5px;
  line-height: 16px;
}
.print tbody button {
  min-height: 0;
  text-decoration: none;
}
</style>
