<script setup lang="ts">
import { computed } from 'vue'
import { variantColours } from '../charts/palette.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { vExplain, vOff } from '../help/explain.ts'
import { meaningOfVariant } from '../help/terms.ts'

const draft = useDraft()
const editor = useEditor()
/** The export that each optional derived variant is made from. */
const needs = computed(() => ({
  'mapPartitions-batch': draft.isPython ? 'transform_batch' : 'transformBatch',
  builtin: 'sql',
}))
const missing = computed(() => {
  const offered = draft.job?.variants?.map(({ name }) => name) ?? []
  return offered.includes('map-shared')
    ? Object.entries(needs.value).filter(([name]) => !offered.includes(name))
    : []
})
const colours = computed(() => {
  const names = draft.variants ?? []
  return new Map(variantColours(names).map((colour, index) => [names[index], colour]))
})
</script>

<template>
  <label v-for="{ name } in draft.job?.variants" :key="name" v-explain="meaningOfVariant(name)" class="line">
    <input
      v-model="draft.ticked"
      type="checkbox"
      :value="name"
      :aria-label="name"
      :style="{ accentColor: colours.get(name) }"
    />
    <code class="clipped">{{ name }}</code>
    <span v-if="name === draft.variants?.[0]" class="faint">baseline</span>
  </label>
  <label
    v-for="[name, source] in missing"
    :key="name"
    v-explain="meaningOfVariant(name)"
    class="line faint missing"
  >
    <input
      v-off="`${meaningOfVariant(name)} The job must export ${source} for it.`"
      type="checkbox"
      :aria-label="name"
    />
    <span
      ><code>{{ name }}</code> <span>needs {{ source }}</span></span
    >
  </label>
  <p v-if="!draft.job" class="faint">They come from the job.</p>
  <template v-else-if="draft.job.isScript">
    <p class="faint">This script starts Spark for itself, so it has no variants.</p>
    <p v-for="path in draft.otherScripts" :key="path" class="line">
      <code class="clipped" :title="path">{{ path.split(/[\\/]/).at(-1) }}</code>
      <button
        type="button"
        class="link"
        @click="draft.otherScripts = draft.otherScripts.filter((other) => other !== path)"
      >
        Remove
      </button>
    </p>
    <button type="button" class="button" @click="draft.addScripts">Compare with another script…</button>
  </template>
  <p v-else-if="!draft.job.variants && editor.outlined?.problems.length" class="faint">
    They will show when the job's syntax is mended.
  </p>
  <p v-else-if="draft.job.variants?.length === 0" class="faint">
    None yet. They come from <code>transform</code> or <code>variants</code>.
  </p>
  <p v-else-if="!draft.job.variants" class="faint">
    This job works out its variants as it runs, so all its default ones will run.
  </p>
</template>

<style scoped>
input {
  flex: none;
  width: 15px;
  height: 15px;
  margin: 0;
}
.missing > span {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 8px;
  white-space: nowrap;
}
.missing input {
  align-self: start;
  margin-top: 2px;
}
code {
  flex: 1;
}
</style>
