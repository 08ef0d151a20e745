<script setup lang="ts">
import { ref, useTemplateRef, watch } from 'vue'
import type { Finding } from '../../../engine/model/finding.ts'
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { copyText } from '../window/clipboard.ts'

type Fix = NonNullable<Finding['fix']>
const LANGUAGES: Record<keyof Fix, string> = { typescript: 'TypeScript', pyspark: 'PySpark', scala: 'Scala' }

const props = defineProps<{ fix: Fix }>()
const language = defineModel<keyof Fix>({ required: true })
const outcome = ref('')
const box = useTemplateRef('box')
watch(language, () => (outcome.value = ''))

function copy(): void {
  outcome.value = copyText(props.fix[language.value], box.value!.querySelector('pre')!)
}
</script>

<template>
  <div ref="box" class="fix">
    <TabsRoot v-model="language">
      <div class="bar">
        <TabsList aria-label="Language">
          <TabsTrigger v-for="(label, key) in LANGUAGES" :key="key" :value="key" class="tab">
            {{ label }}
          </TabsTrigger>
        </TabsList>
        <span class="faint" aria-live="polite">{{ outcome }}</span>
        <button class="button" @click="copy">Copy</button>
      </div>
      <TabsContent v-for="(_, key) in LANGUAGES" :key="key" :value="key" class="code">
        <pre v-if="key === language">{{ fix[key] }}</pre>
      </TabsContent>
    </TabsRoot>
  </div>
</template>

<style scoped>
.fix {
  margin: 6px 0 3px;
  border: 1px solid var(--rule);
  border-radius: 5px;
  background: var(--surface);
}
.bar {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 4px;
  border-bottom: 1px solid var(--rule);
}
.bar > span {
  margin-left: auto;
}
.tab {
  padding: 6px 8px 4px;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--faint);
  font-size: 12px;
}
.tab[data-state='active'] {
  border-color: var(--text);
  color: var(--text);
}
.button {
  height: 22px;
  font-size: 12px;
}
.code {
  overflow-x: auto;
}
pre {
  padding: 8px 12px;
}
</style>
