<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { defineAsyncComponent, provide, ref, useTemplateRef } from 'vue'
import BrowserMenu from '../browser/BrowserMenu.vue'
import ComparisonView from '../comparison/ComparisonView.vue'
import RunLonger from '../comparison/RunLonger.vue'
import ExportDialog from '../export/ExportDialog.vue'
import { FIX_ACTIONS } from '../fix/fix-actions.ts'
import FixDialog from '../fix/FixDialog.vue'
import AboutDialog from '../help/AboutDialog.vue'
import EntryHeader from '../history/EntryHeader.vue'
import HistoryView from '../history/HistoryView.vue'
import { bridge, type Command } from '../host.ts'
import LiveRun from '../live/LiveRun.vue'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { useExports } from '../stores/exports.ts'
import { useFiles } from '../stores/files.ts'
import { useFixing } from '../stores/fixing.ts'
import { useGenerator } from '../stores/generator.ts'
import { useScreen, type View } from '../stores/screen.ts'
import DataView from '../dataset/DataView.vue'
import DropTarget from './DropTarget.vue'
import GalleryView from '../examples/GalleryView.vue'
import JobView from '../editor/JobView.vue'
import SidePanel from '../side-panel/SidePanel.vue'
import ModalForm from './ModalForm.vue'
import WelcomeView from './WelcomeView.vue'

const ManualDialog = defineAsyncComponent(() => import('../help/ManualDialog.vue'))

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
const editor = useEditor()
const exporting = useExports()
const files = useFiles()
const fixing = useFixing()
const help = ref<'manual' | 'about'>()
const panel = useTemplateRef('panel')

const commands: Record<Command, () => unknown> = {
  openDataset: () => draft.choose('dataset'),
  openFolder: () => draft.choose('folder'),
  generate: () => generator.show(),
  newJob: () => editor.newJob(),
  openJob: () => draft.choose('job'),
  saveJob: () => editor.save(),
  saveJobAs: () => editor.saveAs(),
  openLogs: () => comparisons.chooseLogs(false),
  openLogFolders: () => comparisons.chooseLogs(true),
  openExport: () => files.chooseExport(),
  export: () => exporting.ask(),
  saveWheel: () => exporting.saveWheel(),
  run: () => panel.value?.submit(),
  cancel: () => activity.cancel(),
  comparison: () => (screen.view = 'comparison'),
  data: () => (screen.view = 'data'),
  job: () => (screen.view = 'job'),
  history: () => (screen.view = 'history'),
  examples: () => (screen.view = 'examples'),
  manual: () => (help.value = 'manual'),
  about: () => (help.value = 'about'),
}

// In a browser, a chart is saved as a download.
if (!bridge.isBrowser) provide('saveImage', exporting.saveImage)

provide(FIX_ACTIONS, {
  propose: fixing.propose,
  save: fixing.save,
  edit: (rewrite) => (fixing.proposal = rewrite),
})

const started = screen.attempt(async () => {
  await draft.loadExamples()
  await files.restore()
  await editor.restore()
})
bridge.onEvent((event) => {
  if (event.type === 'command') commands[event.command]()
  if (event.type === 'open') void started.then(() => files.open(event.paths))
})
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
          v-if="comparisons.current && screen.view === 'comparison' && !activity.isMeasuring"
          class="button"
          @click="exporting.ask"
        >
          Export…
        </button>
        <button class="button" @click="help = 'manual'">Help</button>
        <BrowserMenu v-if="bridge.isBrowser" @command="(command) => commands[command]()" />
      </div>
      <div v-if="screen.notice" :class="['notice', screen.notice.tone]" role="alert">
        <p>{{ screen.notice.text }}</p>
        <button class="link" @click="screen.notice = undefined">Dismiss</button>
      </div>
      <TabsContent value="comparison" class="view">
        <LiveRun v-if="activity.isMeasuring" />
        <div v-else-if="comparisons.current" :key="comparisons.current.id" class="scroller">
          <EntryHeader :comparison="comparisons.current" />
          <RunLonger :comparison="comparisons.current" />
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
    <FixDialog v-if="fixing.proposal" :rewrite="fixing.proposal" />
    <ManualDialog v-if="help === 'manual'" @close="help = undefined" />
    <AboutDialog v-if="help === 'about'" @close="help = undefined" @manual="help = 'manual'" />
    <ModalForm
      v-if="comparisons.waitingExample"
      title="Close your dataset?"
      action="Close it and run"
      dismissal="Keep it"
      @close="comparisons.waitingExample = undefined"
      @submit="comparisons.runExample(comparisons.waitingExample)"
    >
      <p>
        The example runs on its own data, so {{ draft.dataset?.name }} would be closed. The file itself stays
        as it is.
      </p>
    </ModalForm>
    <ExportDialog v-if="exporting.isAsking" />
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
  gap: 8px;
  height: 42px;
  padding: 0 24px;
  border-bottom: 1px solid var(--rule);
}
.tabs {
  display: flex;
  gap: 22px;
  margin-right: auto;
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
