<script setup lang="ts">
import { computed } from 'vue'
import type { Plan } from '../../../engine/model/plan.ts'
import { countOf } from '../../../engine/model/units.ts'
import { edgeLabel, outputLabel, stepNote } from './labels.ts'
import { layOutPlan } from './layout.ts'

const props = defineProps<{ plan: Plan; colour: string; shuffleColour: string; markedStep?: number }>()
const layout = computed(() => layOutPlan(props.plan))
</script>

<template>
  <div class="graph" :style="{ '--lanes': layout.lanes, '--variant': colour, '--shuffle': shuffleColour }">
    <div
      v-for="{ fromRow, toRow } in layout.boxes"
      :key="fromRow"
      class="box"
      :style="{ gridRow: `${fromRow + 1} / ${toRow + 2}` }"
    />
    <div
      v-for="({ kind, fromRow, toRow, lane }, index) in layout.links"
      :key="index"
      :class="['wire', kind, { detour: lane > 0 }]"
      :style="{ gridRow: `${fromRow + 1} / ${toRow + 1}`, '--lane': lane }"
    />
    <div
      v-for="(row, index) in layout.rows"
      :key="index"
      :class="['row', row.kind]"
      :aria-current="(row.kind === 'step' && row.step.id === markedStep) || undefined"
      :style="{ gridRow: index + 1 }"
    >
      <template v-if="row.kind === 'stage'">
        <strong>Stage {{ row.stage }}</strong>
        <span>{{ countOf(row.partitions, 'partition') }}</span>
      </template>
      <template v-else-if="row.kind === 'step'">
        <p>
          <code>{{ row.step.operator }}</code> <span class="faint">{{ stepNote(row) }}</span>
        </p>
        <span v-if="row.step.calls !== undefined" class="calls">{{ countOf(row.step.calls, 'call') }}</span>
        <span v-if="outputLabel(row)" class="faint output">{{ outputLabel(row) }}</span>
      </template>
      <span v-else :class="`by-${row.edge.kind}`">{{ edgeLabel(row) }}</span>
    </div>
  </div>
</template>

<style scoped>
.graph {
  --lane-width: 7px;
  --rail: calc(12px + var(--lanes) * var(--lane-width));
  /* From the top of a step's row to the middle of its dot. */
  --dot: 10px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  font-size: 12px;
}
.graph > * {
  grid-column: 1;
}
.box {
  margin: 8px 0 -3px;
  border: 1px solid var(--rule);
  border-radius: 6px;
  background: var(--panel);
}
.wire {
  --reach: calc(var(--lane) * var(--lane-width));
  width: calc(var(--reach) + 2px);
  margin: var(--dot) 0 calc(-1 * var(--dot)) calc(var(--rail) - var(--reach) - 1px);
  border: 0 solid var(--variant);
  border-left-width: 2px;
}
.wire.detour {
  border-width: 2px 0 2px 2px;
  border-radius: 6px 0 0 6px;
}
.wire.shuffle {
  border-color: var(--shuffle);
  border-style: dashed;
}
.wire.driver {
  border-color: var(--faint);
  border-style: dotted;
}
.row {
  position: relative;
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
  gap: 0 8px;
  padding: 0 8px 0 calc(var(--rail) + 11px);
  overflow-wrap: anywhere;
}
.stage {
  padding-top: 12px;
  color: var(--faint);
  font-size: 11px;
}
.step {
  line-height: 20px;
}
.step[aria-current] {
  border-radius: 4px;
  outline: 2px solid var(--accent);
  outline-offset: -1px;
  background: color-mix(in srgb, var(--variant) 18%, transparent);
}
.step::before {
  position: absolute;
  top: calc(var(--dot) - 4px);
  left: calc(var(--rail) - 4px);
  width: 8px;
  height: 8px;
  border-radius: 50%;
  background: var(--variant);
  content: '';
}
code {
  font-weight: 600;
}
.step p > span {
  display: inline-block;
  line-height: 16px;
}
.output {
  width: 100%;
  font-size: 11.5px;
  line-height: 16px;
}
.calls {
  margin-left: auto;
}
.edge {
  min-height: 6px;
  color: var(--faint);
  font-size: 11.5px;
}
.by-shuffle,
.by-driver {
  margin: 8px 0 -2px;
}
.by-shuffle {
  color: var(--shuffle);
  font-weight: 600;
}
</style>
