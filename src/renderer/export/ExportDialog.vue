<script setup lang="ts">
import { useExports } from '../stores/exports.ts'
import ModalForm from '../window/ModalForm.vue'

const exporting = useExports()
</script>

<template>
  <ModalForm title="Export" action="Save" @close="exporting.isAsking = false" @submit="exporting.save">
    <div role="radiogroup" aria-label="Format">
      <label v-for="{ extension, label, purpose } in exporting.formats" :key="extension">
        <input v-model="exporting.extension" type="radio" name="format" :value="extension" />
        <strong>{{ label }}</strong>
        <span class="faint">{{ purpose }}</span>
        <code class="faint">.{{ extension }}</code>
      </label>
    </div>
    <label>
      <input v-model="exporting.withSamples" type="checkbox" />
      Include sample records
      <span class="faint">previews, differing rows, the record in an error</span>
    </label>
    <p class="callout">
      Even without them, an export can hold the job's source, file paths, column names, hot keys, error
      messages and this machine's processor. Read it before you send it outside your team.
    </p>
  </ModalForm>
</template>

<style scoped>
label {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 28px;
}
input {
  margin: 0;
}
code {
  margin-left: auto;
}
</style>
