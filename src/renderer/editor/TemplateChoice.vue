<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { templateFor } from './dataset-templates.ts'
import { type Template, TEMPLATES } from './templates.ts'

const LANGUAGES = {
  TypeScript: "Runs on this machine's threads.",
  Python: 'Runs on Spark, through your spark-submit.',
  Scala: 'Runs on Spark, and needs a JDK.',
  Java: 'Runs on Spark, and needs a JDK.',
}

const editor = useEditor()
const page = useTemplateRef('page')
onMounted(() => page.value?.querySelector<HTMLElement>('.template')?.focus())

const draft = useDraft()

function start({ name, text }: Template): void {
  void editor.startFrom({ name, text: (draft.dataset && templateFor(name, draft.dataset)) ?? text })
}
</script>

<template>
  <div ref="page" class="page" @keydown.esc="editor.isChoosingTemplate = false">
    <header>
      <h1>New job</h1>
      <button v-if="editor.current" class="button" @click="editor.isChoosingTemplate = false">
        <span>Back to {{ editor.current.name }}</span>
      </button>
    </header>
    <p v-if="draft.dataset" class="faint">Each job is written for the columns of {{ draft.dataset.name }}.</p>
    <section v-for="(about, language) in LANGUAGES" :key="language" :aria-label="language">
      <h2>
        {{ language }} <span class="faint">{{ about }}</span>
      </h2>
      <div class="templates">
        <button
          v-for="template in TEMPLATES.filter((one) => one.language === language)"
          :key="template.name"
          class="template"
          @click="start(template)"
        >
          <strong>{{ template.title }}</strong>
          <span class="faint">{{ template.description }}</span>
        </button>
      </div>
    </section>
  </div>
</template>

<style scoped>
.page {
  overflow-y: auto;
}
header {
  display: flex;
  justify-content: space-between;
  gap: 16px;
}
h2 {
  margin: 8px 0;
  font-size: 14px;
}
h2 span {
  margin-left: 6px;
  font-weight: 400;
}
.templates {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(220px, 1fr));
  gap: 12px;
  max-width: 900px;
}
.template {
  display: grid;
  align-content: start;
  gap: 6px;
  padding: 12px 14px;
  border: 1px solid var(--rule);
  border-radius: 8px;
  background: var(--panel);
  text-align: left;
}
.template:hover {
  background: var(--hover);
}
</style>
