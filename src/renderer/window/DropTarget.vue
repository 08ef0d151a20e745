<script setup lang="ts">
import { onBeforeUnmount, ref } from 'vue'
import { bridge, host } from '../host.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useScreen } from '../stores/screen.ts'

const JOB_NAME = /\.(m?[jt]s|py)$/i

const comparisons = useComparisons()
const draft = useDraft()
const screen = useScreen()
const dragging = ref(false)

function notice(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) dragging.value = true
}

async function drop(event: DragEvent): Promise<void> {
  dragging.value = false
  screen.notice = undefined
  const logs: string[] = []
  for (const file of [...(event.dataTransfer?.files ?? [])]) {
    const path = bridge.pathOf(file)
    if (path && (await host.isEventLog({ path }))) logs.push(path)
    else if (path) await draft.open(JOB_NAME.test(path) ? 'job' : 'dataset', path)
    else screen.notice = { tone: 'danger', text: `${file.name} is not on disk. Save it, then drop it again.` }
    if (screen.notice) return
  }
  if (logs.length > 0) await comparisons.importLogs(logs)
}

addEventListener('dragenter', notice)
onBeforeUnmount(() => removeEventListener('dragenter', notice))
</script>

<template>
  <div v-if="dragging" class="drop" @dragover.prevent @dragleave="dragging = false" @drop.prevent="drop">
    Drop a dataset, a job file or Spark event logs
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  z-index: 10;
  inset: 0;
  display: grid;
  place-items: center;
  outline: 2px dashed var(--focus);
  outline-offset: -14px;
  background: color-mix(in srgb, var(--surface) 88%, transparent);
  font-size: 19px;
  font-weight: 600;
}
</style>
