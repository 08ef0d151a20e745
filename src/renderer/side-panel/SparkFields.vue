<script setup lang="ts">
import { isJar } from '../../../engine/model/file-kinds.ts'
import { useDraft } from '../stores/draft.ts'
import { vExplain } from '../help/explain.ts'
import { TERMS } from '../help/terms.ts'

const draft = useDraft()
</script>

<template>
  <label v-explain="TERMS.Master">
    Master
    <input v-model.trim="draft.spark.master" class="field" placeholder="local[*]" spellcheck="false" />
  </label>
  <label v-if="isJar(draft.job?.path ?? '')">
    Main class
    <input
      v-model.trim="draft.program.mainClass"
      class="field"
      placeholder="from the manifest"
      spellcheck="false"
    />
  </label>
  <details :open="Boolean(draft.spark.conf || draft.spark.sparkSubmit || draft.spark.address)">
    <summary>More about Spark</summary>
    <label v-if="!draft.job?.isScript">
      Dataset on the cluster
      <input
        v-model.trim="draft.spark.address"
        class="field"
        placeholder="hdfs://… or s3a://…"
        pattern="[A-Za-z][\w+.\-]+:/.*"
        spellcheck="false"
      />
    </label>
    <template v-else>
      <label>
        Arguments, one on each line
        <textarea v-model="draft.program.arguments" class="field" rows="2" spellcheck="false" />
      </label>
      <label>
        Runs of each program
        <input v-model="draft.program.repeats" class="field" type="number" min="1" placeholder="1" />
      </label>
      <label v-if="draft.isPython">
        Python files, with commas between
        <input
          v-model="draft.program.pyFiles"
          class="field"
          placeholder="as for --py-files"
          spellcheck="false"
        />
      </label>
      <label>
        Jars, with commas between
        <input v-model="draft.program.jars" class="field" placeholder="as for --jars" spellcheck="false" />
      </label>
      <label v-if="isJar(draft.job?.path ?? '')">
        Your own packages
        <input
          v-model="draft.program.userPackages"
          class="field"
          placeholder="the main class's"
          spellcheck="false"
        />
      </label>
    </template>
    <label>
      Settings, one on each line
      <textarea
        v-model="draft.spark.conf"
        class="field"
        rows="3"
        placeholder="spark.executor.memory=4g"
        spellcheck="false"
      />
    </label>
    <label>
      spark-submit
      <input
        v-model.trim="draft.spark.sparkSubmit"
        class="field"
        placeholder="found by itself"
        spellcheck="false"
      />
    </label>
  </details>
</template>

<style scoped>
label {
  display: grid;
  gap: 2px;
}
details label {
  margin-top: 5px;
}
.field {
  width: 100%;
  padding: 0 8px;
}
textarea.field {
  height: auto;
  padding: 4px 8px;
  font: 12px var(--mono);
  resize: vertical;
}
</style>
