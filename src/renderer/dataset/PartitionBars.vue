<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Span } from '../charts/chart.ts'
import ChartCanvas from '../comparison/ChartCanvas.vue'
import SaveChart from '../comparison/SaveChart.vue'
import { theme } from '../comparison/system-theme.ts'
import { describeSpread, partitionChart, partitionsUnder } from './partition-chart.ts'

const props = defineProps<{ rows: number[]; files?: string[] }>()
const zoom = ref<Span>()
const shown = computed((): Span => zoom.value ?? [0, props.rows.length])
const option = computed(() => partitionChart(props.rows, shown.value, theme.value, props.files))
const caption = computed(() => describeSpread(props.rows))
</script>

<template>
  <ChartCanvas
    class="bars"
    :option="option"
    :label="caption"
    @select="zoom = partitionsUnder(shown, $event)"
    @dblclick="zoom = undefined"
  />
  <div class="faint caption">
    <SaveChart title="Rows per partition" note="" :legend="[]" :draw="() => ({ option, caption })" />
    {{ caption }} <button v-if="zoom" class="link" @click="zoom = undefined">Show all</button>
  </div>
</template>

<style scoped>
.caption {
  display: flex;
  align-items: center;
  gap: 6px;
}
.bars {
  flex: 1 0 150px;
  min-height: 0;
  contain: size;
}
</style>
