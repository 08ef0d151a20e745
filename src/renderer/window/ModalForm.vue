<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue'
import { vOff } from '../help/explain.ts'

defineProps<{
  title: string
  action: string
  dismissal?: string
  /** Why the action cannot be taken, if it cannot. */
  obstacle?: string
  width?: 'wide' | 'full'
}>()
defineEmits<{ close: []; submit: [] }>()
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value!.showModal())
// Closing, unlike removing, gives the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close())
</script>

<template>
  <Teleport to="body">
    <dialog ref="dialog" :class="width" :aria-label="title" @cancel.prevent="$emit('close')">
      <form @submit.prevent="$emit('submit')">
        <h2>{{ title }}</h2>
        <slot />
        <div class="buttons">
          <button type="button" class="button" @click="$emit('close')">{{ dismissal ?? 'Close' }}</button>
          <button type="submit" class="button primary" v-off="obstacle">{{ action }}</button>
        </div>
      </form>
    </dialog>
  </Teleport>
</template>

<style scoped>
dialog {
  width: 520px;
  padding: 18px 20px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--surface);
  color: var(--text);
  overflow-wrap: anywhere;
}
dialog.wide {
  width: 820px;
}
dialog.full {
  width: min(1300px, 94vw);
}
dialog::backdrop {
  background: rgb(0 0 0 / 35%);
}
form {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
}
h2 {
  font-size: 15px;
}
.buttons {
  display: flex;
  justify-content: end;
  gap: 8px;
}
.button {
  height: 34px;
}
</style>
