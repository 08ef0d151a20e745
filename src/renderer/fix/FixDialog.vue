<script setup lang="ts">
import { defineAsyncComponent, reactive } from 'vue'
import type { Rewrite } from '../../../engine/model/fix.ts'
import { useFixing } from '../stores/fixing.ts'
import ModalForm from '../window/ModalForm.vue'

const DiffEditor = defineAsyncComponent(() => import('./DiffEditor.vue'))

const props = defineProps<{ rewrite: Rewrite }>()
const fixing = useFixing()
const texts = reactive(props.rewrite.files.map(({ after }) => after))
const hasRewrite = props.rewrite.files.some(({ before, after }) => before !== after)

function run(): void {
  const { files, changes, refusals } = props.rewrite
  void fixing.prove({ files: files.map((file, at) => ({ ...file, after: texts[at] })), changes, refusals })
}
</script>

<template>
  <ModalForm
    title="Try the fix"
    action="Run both"
    :obstacle="hasRewrite ? undefined : 'There is no rewrite to run.'"
    :width="hasRewrite ? 'full' : undefined"
    @close="fixing.proposal = undefined"
    @submit="run"
  >
    <p v-for="how in new Set(rewrite.changes.map((change) => change.how))" :key="how">
      The rewrite {{ how }}.
    </p>
    <p v-for="({ place, reason }, index) in rewrite.refusals" :key="index" class="callout warn">
      There is no safe rewrite at {{ place }}: {{ reason }}.
    </p>
    <template v-for="({ name, before, after }, index) in rewrite.files" :key="index">
      <template v-if="before !== after">
        <p class="faint">
          {{ name }}: the original on the left, and on the right its rewrite, which you can edit.
        </p>
        <DiffEditor v-model="texts[index]" :name="name" :before="before" />
      </template>
    </template>
    <p v-if="hasRewrite" class="callout">
      Both scripts will run in full, side effects included. Your file is not changed.
    </p>
  </ModalForm>
</template>
