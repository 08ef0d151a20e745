<script setup lang="ts">
import { onMounted, ref, useTemplateRef } from 'vue'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import { useHistory } from '../stores/history.ts'
import { subjectOf } from './listing.ts'

const props = defineProps<{ entry: HistoryEntry }>()
const emit = defineEmits<{ close: [] }>()
const history = useHistory()
const name = ref(props.entry.name ?? '')
const note = ref(props.entry.note ?? '')
const first = useTemplateRef('first')
onMounted(() => first.value!.select())

async function save(): Promise<void> {
  if (await history.edit({ id: props.entry.id, name: name.value, note: note.value })) emit('close')
}
</script>

<template>
  <form aria-label="Name and note" @submit.prevent="save" @keydown.esc="emit('close')">
    <label
      >Name <input ref="first" v-model="name" class="field" maxlength="200" :placeholder="subjectOf(entry)"
    /></label>
    <label
      >Note
      <textarea
        v-model="note"
        class="field"
        maxlength="10000"
        placeholder="What you changed, or what you learned"
      />
    </label>
    <div class="buttons">
      <span class="faint">The note stays out of exports.</span>
      <button type="button" class="button" @click="emit('close')">Discard</button>
      <button type="submit" class="button primary">Save</button>
    </div>
  </form>
</template>

<style scoped>
form {
  display: grid;
  gap: 6px;
  max-width: 620px;
  margin-top: 8px;
}
label {
  display: grid;
  grid-template-columns: 48px minmax(0, 1fr);
  align-items: baseline;
}
textarea.field {
  height: 64px;
  padding-block: 4px;
  color: inherit;
  font: inherit;
  resize: vertical;
}
.buttons {
  display: flex;
  align-items: center;
  gap: 8px;
  padding-left: 48px;
}
.faint {
  margin-right: auto;
}
.button.primary {
  height: 28px;
}
</style>
