<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { StagedTask } from '../charts/task-index.ts'
import { describeTask } from '../charts/task-tooltip.ts'

const GAP_PX = 14

const props = defineProps<{ staged: StagedTask; x: number; y: number }>()
const described = computed(() => describeTask(props.staged))
const box = useTemplateRef('box')

watchPostEffect(() => {
  if (!box.value || !described.value) return
  const { offsetWidth: width, offsetHeight: height, style } = box.value
  const fitsRight = props.x + width + 2 * GAP_PX < innerWidth
  style.left = `${Math.max(0, fitsRight ? props.x + GAP_PX : props.x - GAP_PX - width)}px`
  style.top = `${Math.max(0, Math.min(props.y + GAP_PX, innerHeight - height - GAP_PX))}px`
})
</script>

<template>
  <Teleport to="body">
    <div ref="box" class="chart-tooltip screen-only" role="tooltip">
      <strong>{{ described.title }}</strong>
      <dl>
        <template v-for="[label, value] in described.rows" :key="label">
          <dt>{{ label }}</dt>
          <dd>{{ value }}</dd>
        </template>
      </dl>
    </div>
  </Teleport>
</template>

<style scoped>
div {
  position: fixed;
  z-index: 10;
  width: max-content;
  max-width: 420px;
  padding: 6px 10px;
  border: 1px solid var(--edge);
  border-radius: 4px;
  background: var(--surface);
  box-shadow: 1px 2px 10px rgb(0 0 0 / 20%);
  font-size: 12px;
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
