<script setup lang="ts">
// A rewrite's patch, with its proof.
import { computed, inject, ref, useTemplateRef } from 'vue'
import type { Fix } from '../../../engine/model/fix.ts'
import { copyText } from '../window/clipboard.ts'
import { FIX_ACTIONS } from './fix-actions.ts'

const TONES = { passed: 'good', failed: 'danger', 'not checked': 'warn' }

const props = defineProps<{ fix: Fix }>()
const actions = inject(FIX_ACTIONS, undefined)
const patch = useTemplateRef('patch')
const outcome = ref('')
const changed = computed(() => props.fix.files.filter(({ before, after }) => before !== after))
const toneOf = (line: string): string =>
  /^(\+\+\+|---|@@)/.test(line) ? 'faint' : line[0] === '+' ? 'good' : line[0] === '-' ? 'danger' : ''

function copy(text: string): void {
  outcome.value = copyText(text, patch.value!)
}
</script>

<template>
  <section class="spark-row" aria-label="The rewrite">
    <header>
      <h3>The rewrite</h3>
      <div v-if="fix.patch" class="actions screen-only">
        <span class="faint" aria-live="polite">{{ outcome }}</span>
        <template v-if="actions">
          <button class="button" @click="actions.edit(fix)">Edit…</button>
          <button v-if="fix.status !== 'failed'" class="button" @click="actions.save(fix)">
            {{ fix.status === 'proven' ? 'Save As…' : 'Save unproven…' }}
          </button>
        </template>
        <button v-if="changed.length === 1" class="button" @click="copy(changed[0].after)">
          Copy the code
        </button>
        <button class="button" @click="copy(fix.patch)">Copy the patch</button>
      </div>
    </header>
    <div class="sides">
      <pre
        v-if="fix.patch"
        ref="patch"
      ><span v-for="(line, index) in fix.patch.trimEnd().split('\n')" :key="index" :class="toneOf(line)">{{ line }}</span></pre>
      <ul aria-label="Proof">
        <li v-for="{ name, result, detail } in fix.checks" :key="name">
          <span :class="['result', TONES[result]]">{{ result }}</span> <strong>{{ name }}.</strong>
          {{ detail }}
        </li>
        <li v-for="({ place, reason }, index) in fix.refusals" :key="index">
          <span class="result warn">not rewritten</span> At {{ place }}, {{ reason }}.
        </li>
      </ul>
    </div>
  </section>
</template>

<style scoped>
section {
  margin-top: 10px;
}
.actions {
  display: flex;
  align-items: baseline;
  gap: 6px;
  margin-left: auto;
}
.sides {
  display: flex;
  flex-wrap: wrap;
  gap: 10px 20px;
}
pre {
  flex: 3 1 420px;
  border: 1px solid var(--rule);
  border-radius: 5px;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
pre span {
  display: block;
  padding: 0 8px;
}
ul {
  flex: 2 1 260px;
  overflow-wrap: anywhere;
}
li {
  margin-bottom: 6px;
}
.result {
  padding: 0 7px;
  border-radius: 9px;
  font-size: 11.5px;
}
</style>
