<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, useTemplateRef, watch } from 'vue'
import { KEPT_DAYS } from '../../../engine/model/deletion.ts'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import ChoiceSwitch from '../comparison/ChoiceSwitch.vue'
import { useComparisons } from '../stores/comparisons.ts'
import { useHistory } from '../stores/history.ts'
import ChosenRuns from './ChosenRuns.vue'
import EntryRow from './EntryRow.vue'
import { titleOf } from './listing.ts'
import RerunDialog from './RerunDialog.vue'
import TrendView from './TrendView.vue'

const history = useHistory()
const comparisons = useComparisons()
const view = useTemplateRef('view')
const lastDeleted = computed(() => history.deletions.at(-1)?.entry)
const shelf = computed({
  get: () => (history.showsDeleted ? 'deleted' : 'saved'),
  set: (chosen) => (history.showsDeleted = chosen === 'deleted'),
})

// Read at every visit, because the command line adds to the same history.
void history.refresh()
watch(() => comparisons.current, history.refresh)
addEventListener('focus', history.refresh)
onBeforeUnmount(() => {
  removeEventListener('focus', history.refresh)
  history.showsDeleted = false
})

/** For when the control that had the focus has gone. The search field is always there. */
async function focusOn(selector: string): Promise<void> {
  await nextTick()
  const find = (wanted: string): HTMLElement | null | undefined => view.value?.querySelector(wanted)
  ;(find(selector) ?? find('input[type=search]'))?.focus()
}

function focusEntry(id = ''): Promise<void> {
  return focusOn(`[data-id="${CSS.escape(id)}"] button:enabled`)
}

async function remove(entry: HistoryEntry): Promise<void> {
  await history.remove(entry)
  await focusOn('.undo .button')
}

async function restore({ id }: HistoryEntry): Promise<void> {
  await history.restore(id)
  await focusEntry(id)
}

async function showMore(): Promise<void> {
  const shown = history.page?.entries.length ?? 0
  await history.loadMore()
  await focusEntry(history.page?.entries[shown]?.id)
}

function closeTrend(): void {
  const id = history.trendEntry
  history.trendEntry = history.trend = undefined
  void focusEntry(id)
}
</script>

<template>
  <TrendView v-if="history.trend" :trend="history.trend" @close="closeTrend" />
  <div v-else ref="view" class="history">
    <div class="tools">
      <input
        v-model="history.search"
        class="field"
        type="search"
        aria-label="Search the history"
        placeholder="Search names, notes, jobs, datasets and verdicts"
      />
      <span class="faint clipped">{{
        history.showsDeleted ? `Erased ${KEPT_DAYS} days after deletion.` : 'Tick runs to compare them.'
      }}</span>
      <ChoiceSwitch v-model="shelf" label="Which entries" :choices="{ saved: 'Saved', deleted: 'Deleted' }" />
    </div>
    <div v-if="history.page?.entries.length === 0" class="empty" role="status">
      <template v-if="history.search.trim()">
        <p>No comparison holds every word of that search.</p>
        <button class="button" @click="history.search = ''">Clear the search</button>
      </template>
      <p v-else-if="history.showsDeleted">Nothing has been deleted in the last {{ KEPT_DAYS }} days.</p>
      <p v-else>Every comparison is kept here, from this window and from the command line.</p>
    </div>
    <ul
      v-else-if="history.page"
      :aria-label="history.showsDeleted ? 'Deleted comparisons' : 'Saved comparisons'"
    >
      <EntryRow
        v-for="entry in history.page.entries"
        :key="entry.id"
        :entry="entry"
        @remove="remove(entry)"
        @restore="restore(entry)"
      />
      <li v-if="history.page.hasMore" class="more">
        <button class="button" @click="showMore">Show older comparisons</button>
      </li>
    </ul>
    <div role="status">
      <div v-if="lastDeleted" class="undo">
        <span class="clipped">Deleted {{ titleOf(lastDeleted) }}.</span>
        <button class="button" @click="restore(lastDeleted)">Undo</button>
        <button class="link" @click="history.deletions = []">Close</button>
      </div>
    </div>
    <ChosenRuns v-if="history.chosen.length > 0" />
  </div>
  <RerunDialog v-if="history.asking" v-bind="history.asking" />
</template>

<style scoped>
.history {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.tools,
.undo {
  display: flex;
  align-items: center;
  gap: 12px;
  padding: 10px 24px;
}
.tools {
  border-bottom: 1px solid var(--rule);
}
.tools .field {
  flex: 0 1 360px;
  min-width: 0;
}
.tools .faint {
  margin-right: auto;
}
ul,
.empty {
  flex: 1;
  min-height: 0;
  overflow-y: auto;
}
.more {
  padding: 12px;
  text-align: center;
}
.undo {
  border-top: 1px solid var(--edge);
  background: var(--panel);
}
.undo .link {
  margin-left: auto;
}
</style>
