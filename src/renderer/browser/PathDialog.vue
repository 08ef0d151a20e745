<script lang="ts">
/** Each dialog starts where the last one was. */
let lastFolder: string | undefined
</script>

<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import { countOf } from '../../../engine/model/units.ts'
import type { FolderListing } from '../../preload/bridge.ts'
import { host } from '../host.ts'
import ModalForm from '../window/ModalForm.vue'
import type { PathQuestion } from './path-question.ts'
import { vOff } from '../help/explain.ts'

const props = defineProps<{ question: PathQuestion }>()
const emit = defineEmits<{ answer: [paths: string[]] }>()
const listing = shallowRef<FolderListing>()
const typed = ref('')
const name = ref(props.question.name ?? '')
const ticked = ref<string[]>([])
const problem = ref('')
const replaces = computed(
  () => props.question.wants === 'new' && listing.value?.entries.some((entry) => entry.name === name.value),
)

async function visit(path: string | undefined): Promise<FolderListing | undefined> {
  try {
    listing.value = await host.listFolder({ path })
    typed.value = lastFolder = listing.value.folder
    problem.value = ''
    return listing.value
  } catch (error) {
    problem.value = (error as Error).message
    return undefined
  }
}

function pick({ path, isFolder, name: own }: FolderListing['entries'][number]): void {
  if (isFolder) void visit(path)
  else if (props.question.wants === 'new') name.value = own
  else if (props.question.wants !== 'several') emit('answer', [path])
  else
    ticked.value = ticked.value.includes(path)
      ? ticked.value.filter((other) => other !== path)
      : [...ticked.value, path]
}

async function submit(): Promise<void> {
  const { wants } = props.question
  const shown = listing.value
  if (typed.value !== shown?.folder) {
    const file = (await visit(typed.value))?.file
    if (file && wants !== 'new') emit('answer', [...new Set([...ticked.value, file])])
  } else if (wants === 'new') emit('answer', [shown.prefix + name.value])
  else if (wants === 'file') problem.value = 'Choose a file.'
  else emit('answer', ticked.value.length > 0 ? ticked.value : [shown.folder])
}

void visit(lastFolder)
</script>

<template>
  <ModalForm
    :title="question.title"
    :action="replaces ? 'Replace' : question.wants === 'new' ? 'Save' : 'Open'"
    @close="emit('answer', [])"
    @submit="submit"
  >
    <p class="faint">These are the files of the machine that serves this page.</p>
    <div class="place">
      <input v-model="typed" class="field" aria-label="Path" spellcheck="false" />
      <button
        type="button"
        class="button"
        v-off="listing?.parent === listing?.folder && 'There is no folder above this one.'"
        @click="visit(listing?.parent)"
      >
        Up
      </button>
    </div>
    <ul aria-label="Files" tabindex="0">
      <li v-for="entry in listing?.entries" :key="entry.path">
        <input
          v-if="question.wants === 'several'"
          v-model="ticked"
          type="checkbox"
          :value="entry.path"
          :aria-label="entry.name"
        />
        <button
          type="button"
          class="clipped"
          v-off="question.wants === 'folder' && !entry.isFolder && 'This is a file. Choose a folder.'"
          @click="pick(entry)"
        >
          {{ entry.name }}{{ entry.isFolder ? '/' : '' }}
        </button>
      </li>
      <li v-if="listing?.entries.length === 0" class="faint">This folder is empty.</li>
      <li v-if="listing?.unlisted" class="faint">
        {{ countOf(listing.unlisted, 'other') }} not listed. Type the path.
      </li>
    </ul>
    <input
      v-if="question.wants === 'new'"
      v-model.trim="name"
      class="field"
      aria-label="File name"
      pattern="[^\/\\]+"
      required
    />
    <p v-if="problem" class="callout danger" role="alert">{{ problem }}</p>
  </ModalForm>
</template>

<style scoped>
.place {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 6px;
}
ul {
  height: min(320px, 42vh);
  overflow-y: auto;
  border: 1px solid var(--rule);
  border-radius: 5px;
}
li {
  display: flex;
  align-items: center;
  gap: 4px;
  min-height: 26px;
  padding: 0 8px;
}
li:hover {
  background: var(--hover);
}
li button {
  flex: 1;
  height: 26px;
  padding: 0;
  border: 0;
  outline-offset: -2px;
  background: none;
  text-align: left;
}
</style>
