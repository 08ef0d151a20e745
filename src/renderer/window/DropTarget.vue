<script setup lang="ts">
import { onBeforeUnmount, ref } from 'vue'
import { bridge } from '../host.ts'
import { useFiles } from '../stores/files.ts'
import { useScreen } from '../stores/screen.ts'

const files = useFiles()
const screen = useScreen()
const dragging = ref(false)

function notice(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) dragging.value = true
}

async function drop(event: DragEvent): Promise<void> {
  dragging.value = false
  const dropped = [...(event.dataTransfer?.files ?? [])]
  const stray = dropped.find((file) => !bridge.pathOf(file))
  if (!stray) return files.open(dropped.map(bridge.pathOf))
  const text = bridge.isBrowser
    ? 'A browser does not say where a dropped file is. Open it from the File menu instead.'
    : `${stray.name} is not on disk. Save it, then drop it again.`
  screen.notice = { tone: 'danger', text }
}

addEventListener('dragenter', notice)
onBeforeUnmount(() => removeEventListener('dragenter', notice))
</script>

<template>
  <div v-if="dragging" class="drop" @dragover.prevent @dragleave="dragging = false" @drop.prevent="drop">
    Drop a dataset, a job file, Spark event logs or an exported comparison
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
