<script setup lang="ts">
import { computed, ref, useId, useTemplateRef } from 'vue'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import { variantColours } from '../charts/palette.ts'
import { formatMoment } from '../comparison/wording.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useHistory } from '../stores/history.ts'
import EntryForm from './EntryForm.vue'
import { MAX_CHOSEN, subjectOf, titleOf } from './listing.ts'
import { vOff } from '../help/explain.ts'

const props = defineProps<{ entry: HistoryEntry }>()
const emit = defineEmits<{ remove: []; restore: [] }>()
const history = useHistory()
const comparisons = useComparisons()
const titleId = useId()
const isEditing = ref(false)
const editButton = useTemplateRef('editButton')
const pinButton = useTemplateRef('pinButton')
const context = computed(() =>
  [props.entry.name && subjectOf(props.entry), props.entry.job ? props.entry.dataset : 'from Spark']
    .filter(Boolean)
    .join(' · '),
)

function endEdit(): void {
  isEditing.value = false
  editButton.value?.focus()
}

async function togglePin(): Promise<void> {
  await history.edit({ id: props.entry.id, pinned: !props.entry.pinned })
  // The row has moved, which drops the focus.
  pinButton.value?.focus()
}
</script>

<template>
  <li :class="{ current: entry.id === comparisons.current?.id }" :data-id="entry.id">
    <button
      class="entry"
      :aria-current="entry.id === comparisons.current?.id"
      v-off="history.showsDeleted && 'Restore this comparison to open it.'"
      @click="history.open(entry.id)"
    >
      <span class="row">
        <strong :id="titleId" class="clipped">{{ titleOf(entry) }}</strong>
        <span v-if="entry.pinned" class="badge">pinned</span>
        <span v-if="entry.importedFrom" class="badge" :title="entry.importedFrom">from an export</span>
        <span class="faint clipped">{{ context }}</span>
        <time class="faint" :datetime="entry.createdAt">{{ formatMoment(entry.createdAt) }}</time>
      </span>
      <span class="lines">{{ entry.summary }}</span>
      <span v-if="entry.note && !isEditing" class="lines note">{{ entry.note }}</span>
    </button>
    <div v-if="history.showsDeleted" class="row actions">
      <button class="action" :aria-describedby="titleId" @click="emit('restore')">Restore</button>
    </div>
    <div v-else class="row controls">
      <div class="row variants" role="group" aria-label="Runs to compare" :aria-describedby="titleId">
        <label
          v-for="(colour, index) in variantColours(entry.variants)"
          :key="index"
          :style="{ '--colour': colour }"
        >
          <input
            type="checkbox"
            :checked="history.isChosen(entry.id, entry.variants[index])"
            v-off="
              history.chosen.length >= MAX_CHOSEN &&
              !history.isChosen(entry.id, entry.variants[index]) &&
              `At most ${MAX_CHOSEN} runs can be compared. Untick one first.`
            "
            @change="history.toggle(entry, entry.variants[index])"
          />
          <code>{{ entry.variants[index] }}</code>
        </label>
      </div>
      <div class="row actions" role="group" aria-label="Actions" :aria-describedby="titleId">
        <button v-if="entry.job" class="action" @click="history.showTrend(entry.id)">Trend</button>
        <button class="action" @click="history.runAgain(entry.id)">Run again</button>
        <button ref="editButton" class="action" :aria-expanded="isEditing" @click="isEditing = !isEditing">
          Name and note
        </button>
        <button ref="pinButton" class="action pin" @click="togglePin">
          {{ entry.pinned ? 'Unpin' : 'Pin' }}
        </button>
        <button class="action" @click="emit('remove')">Delete</button>
      </div>
    </div>
    <EntryForm v-if="isEditing" :entry="entry" @close="endEdit" />
  </li>
</template>

<style scoped>
li {
  padding: 10px 24px 8px;
  border-bottom: 1px solid var(--rule);
}
li:hover,
li.current {
  background: var(--panel);
}
.entry {
  display: flex;
  flex-direction: column;
  align-items: stretch;
  gap: 3px;
  width: 100%;
  margin-bottom: 4px;
  padding: 0;
  border: 0;
  background: none;
  opacity: 1;
  overflow-wrap: anywhere;
  text-align: left;
}
.entry:hover:enabled strong {
  text-decoration: underline;
}
.row {
  display: flex;
  align-items: baseline;
  gap: 0 10px;
}
.lines {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
.note {
  padding-left: 8px;
  border-left: 2px solid var(--edge);
  color: var(--faint);
  white-space: pre-wrap;
}
.badge {
  padding: 0 7px;
  border-radius: 9px;
  background: var(--hover);
  font-size: 11.5px;
  white-space: nowrap;
}
time {
  margin-left: auto;
  white-space: nowrap;
}
.controls,
.variants {
  flex-wrap: wrap;
  align-items: center;
}
.variants {
  gap: 0 14px;
  color: var(--faint);
  overflow-wrap: anywhere;
}
label {
  display: flex;
  align-items: center;
  gap: 5px;
  min-height: 24px;
  cursor: pointer;
}
label:has(:checked) {
  color: var(--text);
}
input {
  flex: none;
  margin: 0;
  accent-color: var(--colour);
}
label code {
  border-bottom: 2px solid var(--colour);
  line-height: 1.3;
}
.actions {
  justify-content: end;
  gap: 0;
  margin: 0 -7px 0 auto;
}
.action {
  height: 24px;
  padding: 0 7px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: var(--faint);
  font-size: 12px;
  white-space: nowrap;
}
.action:hover {
  background: var(--hover);
  color: var(--text);
}
.pin {
  width: 48px;
}
</style>
