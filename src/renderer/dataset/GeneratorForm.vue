<script setup lang="ts">
import { computed } from 'vue'
import type { Recipe } from '../../../engine/model/generator.ts'
import { formatBytes } from '../../../engine/model/units.ts'
import { useActivity } from '../stores/activity.ts'
import { useGenerator } from '../stores/generator.ts'
import { vOff } from '../help/explain.ts'

const FIELDS: { name: keyof Recipe; label: string; hint: string; min: number; max: number; step?: 'any' }[] =
  [
    { name: 'rows', label: 'Rows', hint: 'Up to a billion', min: 1, max: 1e9 },
    { name: 'widthBytes', label: 'Row width', hint: 'Bytes in each line, from 32', min: 32, max: 65_536 },
    { name: 'keys', label: 'Keys', hint: 'How many to draw from; k1 is the likeliest', min: 1, max: 1e8 },
    { name: 'skew', label: 'Zipf skew', hint: 'From 0, which is uniform, to 5', min: 0, max: 5, step: 'any' },
    { name: 'seed', label: 'Seed', hint: 'The same seed gives the same bytes', min: 0, max: 2 ** 32 - 1 },
  ]

const generator = useGenerator()
const activity = useActivity()
const size = computed(() => formatBytes(generator.recipe.rows * generator.recipe.widthBytes))
</script>

<template>
  <form class="page" aria-label="Generate a dataset" @submit.prevent="generator.generate">
    <header>
      <h1>Generate a dataset</h1>
      <p class="faint">A CSV file of about {{ size }}, with the columns id, key, value and payload.</p>
    </header>
    <fieldset v-off="activity.whyBusy">
      <template v-for="{ name, label, hint, ...range } in FIELDS" :key="name">
        <label :for="`recipe-${name}`">{{ label }}</label>
        <input
          :id="`recipe-${name}`"
          v-model="generator.recipe[name]"
          v-bind="range"
          class="field"
          type="number"
          required
        />
        <span class="faint">{{ hint }}</span>
      </template>
    </fieldset>
    <p v-if="generator.isWriting" class="actions">
      <label for="writing">Writing</label>
      <progress id="writing" :value="activity.progress?.fraction ?? 0" />
      <button type="button" class="button" @click="activity.cancel">Cancel</button>
    </p>
    <p v-else class="actions">
      <button class="button primary" v-off="activity.whyBusy">Save and open…</button>
      <button type="button" class="link" @click="generator.isShown = false">Close</button>
    </p>
  </form>
</template>

<style scoped>
fieldset {
  display: grid;
  grid-template-columns: 80px 130px auto;
  align-items: center;
  gap: 8px 14px;
  margin: 6px 0;
  padding: 0;
  border: 0;
}
input:user-invalid {
  border-color: var(--danger);
}
.actions {
  display: flex;
  align-items: center;
  gap: 14px;
}
progress {
  width: 240px;
  accent-color: var(--focus);
}
</style>
