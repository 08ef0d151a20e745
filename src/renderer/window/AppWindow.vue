<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { useTemplateRef } from 'vue'
import ComparisonView from '../comparison/ComparisonView.vue'
import { bridge, type Command } from '../host.ts'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useGenerator } from '../stores/generator.ts'
import { useScreen, type View } from '../stores/screen.ts'
import DataView from './DataView.vue'
import DropTarget from './DropTarget.vue'
import GalleryView from './GalleryView.vue'
import HistoryView from '../history/HistoryView.vue'
import JobView from './JobView.vue'
import SidePanel from './SidePanel.vue'
import WelcomeView from './WelcomeView.vue'

const VIEWS: Record<View, string> = {
  comparison: 'Comparison',
  data: 'Data',
  job: 'Job',
  history: 'History',
  examples: 'Examples',
}

const screen = useScreen()
const draft = useDraft()
const activity = useActivity()
const comparisons = useComparisons()
const generator = useGenerator()
const panel = useTemplateRef('panel')

const commands: Record<Command, () => unknown> = {
  openDataset: () => draft.choose('dataset'),
  openFolder: () => draft.choose('folder'),
  generate: () => generator.show(),
  openJob: () => draft.choose('job'),
  openLogs: () => comparisons.chooseLogs(false),
  openLogFolders: () => comparisons.chooseLogs(true),
  export: () => comparisons.exportCurrent(),
  run: () => panel.value?.submit(),
  cancel: () => activity.cancel(),
  history: () => (screen.view = 'history'),
  examples: () => (screen.view = 'examples'),
}

bridge.onEvent((event) => {
  if (event.type === 'command') commands[event.command]()
})
void screen.attempt(draft.loadExamples)
</script>

<template>
  <div class="window">
    <SidePanel ref="panel" />
    <TabsRoot v-model="screen.view" as="main">
      <div class="bar">
        <TabsList class="tabs" aria-label="Views">
          <TabsTrigger v-for="(label, view) in VIEWS" :key="view" :value="view" class="tab">{{
            label
          }}</TabsTrigger>
        </TabsList>
        <button
          v-if="comparisons.current && screen.view === 'comparison'"
          class="button"
          @click="comparisons.exportCurrent"
        >
          Export…
        </button>
      </div>
      <div v-if="screen.notice" :class="['notice', screen.notice.tone]" role="alert">
        <p>{{ screen.notice.text }}</p>
        <button class="link" @click="screen.notice = undefined">Dismiss</button>
      </div>
      <TabsContent value="comparison" class="view">
        <div v-if="comparisons.current" :key="comparisons.current.id" class="scroller">
          <ComparisonView :comparison="comparisons.current" />
        </div>
        <WelcomeView v-else />
      </TabsContent>
      <TabsContent value="data" class="view"><DataView /></TabsContent>
      <TabsContent value="job" class="view"><JobView /></TabsContent>
      <TabsContent value="history" class="view"><HistoryView /></TabsContent>
      <TabsContent value="examples" class="view"><GalleryView /></TabsContent>
    </TabsRoot>
    <DropTarget />
  </div>
</template>

<style scoped>
.window {
  display: grid;
  grid-template: 100vh / 272px minmax(0, 1fr);
}
main {
  display: flex;
  flex-direction: column;
}
.bar {
  display: flex;
  flex: none;
  align-items: center;
  justify-content: space-between;
  height: 42px;
  padding: 0 24px;
  border-bottom: 1px solid var(--rule);
}
.tabs {
  display: flex;
  gap: 22px;
  height: 100%;
}
.tab {
  padding: 2px 0 0;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--faint);
  font-weight: 600;
}
.tab:hover,
.tab[data-state='active'] {
  color: var(--text);
}
.tab[data-state='active'] {
  border-color: var(--text);
}
.notice {
  display: flex;
  flex: none;
  align-items: start;
  justify-content: space-between;
  gap: 16px;
  max-height: 30vh;
  padding: 8px 24px;
  overflow-y: auto;
}
.notice p {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
.view {
  flex: 1;
  min-height: 0;
  outline-offset: -2px;
}
.scroller {
  height: 100%;
  overflow: auto;
}
</style>
