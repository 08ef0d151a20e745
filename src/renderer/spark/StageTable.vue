<script setup lang="ts">
// One application's stages, the costliest first. A click on one shows it on the timeline.
import { computed, ref } from 'vue'
import { type StageCost, stageCosts } from '../../../engine/analysis/costly-stages.ts'
import { stageContents, stageName } from '../../../engine/analysis/stage-figures.ts'
import type { Run, Stage } from '../../../engine/model/run.ts'
import { formatBytes, formatCount, formatMs, formatPercent } from '../../../engine/model/units.ts'
import { isPrinting } from '../comparison/printing.ts'

const FIRST_ROWS = 5
const PRINTED_ROWS = 20

const props = defineProps<{ run: Run; isNarrow: boolean }>()
defineEmits<{ show: [stage: Stage] }>()

const COLUMNS: {
  title: string
  of(cost: StageCost): number | undefined
  format(value: number): string
  isExtra?: true
}[] = [
  { title: 'Task time', of: ({ taskMs }) => taskMs, format: formatMs },
  { title: 'Share', of: ({ share }) => share, format: formatPercent },
  { title: 'Tasks', of: ({ stage }) => stage.tasks.length, format: formatCount },
  { title: 'Failed', of: ({ failedTasks }) => failedTasks || undefined, format: formatCount },
  { title: 'Began at', of: ({ stage }) => stage.spark?.startMs, format: formatMs, isExtra: true },
  {
    title: 'Shuffled',
    of: ({ stage }) => stage.spark?.totals.shuffleWriteBytes || undefined,
    format: formatBytes,
    isExtra: true,
  },
  { title: 'Peak heap', of: ({ stage }) => stage.spark?.peakHeapBytes, format: formatBytes, isExtra: true },
]
const costs = computed(() => stageCosts(props.run))
const columns = computed(() =>
  COLUMNS.filter(
    ({ of, isExtra }) => !(isExtra && props.isNarrow) && costs.value.some((cost) => of(cost) !== undefined),
  ),
)
const order = ref({ title: 'Task time', sign: -1 })
const showsAll = ref(false)
const rows = computed(() => {
  const { of } = COLUMNS.find(({ title }) => title === order.value.title) ?? COLUMNS[0]
  const sorted = costs.value.toSorted((a, b) => order.value.sign * ((of(a) ?? 0) - (of(b) ?? 0)))
  return showsAll.value ? sorted : sorted.slice(0, isPrinting.value ? PRINTED_ROWS : FIRST_ROWS)
})

function sortBy(title: string): void {
  order.value = { title, sign: order.value.title === title ? -order.value.sign : -1 }
}
</script>

<template>
  <div>
    <table :aria-label="`Costliest stages of ${run.variant}`">
      <thead>
        <tr>
          <th class="stage">Stage</th>
          <th
            v-for="{ title } in columns"
            :key="title"
            class="number"
            :aria-sort="order.title === title ? (order.sign < 0 ? 'descending' : 'ascending') : undefined"
          >
            <button class="link" @click="sortBy(title)">
              {{ title }}{{ order.title === title ? (order.sign < 0 ? ' ↓' : ' ↑') : '' }}
            </button>
          </th>
          <th class="runs">Runs</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="cost in rows" :key="stageName(cost.stage)">
          <th scope="row">
            <button
              class="link"
              :aria-label="`Show stage ${stageName(cost.stage)} on the timeline`"
              @click="$emit('show', cost.stage)"
            >
              {{ stageName(cost.stage) }}
            </button>
          </th>
          <td v-for="column in columns" :key="column.title" class="number">
            {{ column.of(cost) === undefined ? '' : column.format(column.of(cost)!) }}
          </td>
          <td class="clipped" :title="stageContents(cost.stage).join(' → ')">
            {{ stageContents(cost.stage).join(' → ') }}
          </td>
        </tr>
      </tbody>
    </table>
    <button v-if="rows.length < costs.length" class="link screen-only" @click="showsAll = true">
      Show all {{ costs.length }} stages
    </button>
  </div>
</template>

<style scoped src="../sweep/figure-table.css" />
<style scoped>
table {
  width: 100%;
  table-layout: fixed;
}
table :is(th, td) {
  padding: 2px 5px;
}
.stage {
  width: 46px;
}
thead .number {
  width: 76px;
}
tbody .link {
  min-width: 24px;
  color: inherit;
  text-align: left;
}
</style>
