<script setup lang="ts">
import { useDraft } from '../stores/draft.ts'

const draft = useDraft()
</script>

<template>
  <label>
    Master
    <input v-model.trim="draft.spark.master" class="field" placeholder="local[*]" spellcheck="false" />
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
