<script setup lang="ts">
import { computed } from 'vue'
import { countOf } from '../../../engine/model/units.ts'
import { useActivity } from '../stores/activity.ts'

const activity = useActivity()
const printers = computed(() => activity.printed.printers())
const title = computed(() => (activity.isMeasuring ? 'Printed so far' : 'Printed by the last run'))
</script>

<template>
  <details v-if="printers.length > 0" open>
    <summary class="faint">{{ title }}</summary>
    <div class="output" role="region" :aria-label="title" tabindex="0">
      <dl>
        <div v-for="{ key, label, text, leftOutCharacters } in printers" :key="key">
          <dt class="faint">{{ label }}</dt>
          <dd>
            <pre>{{ text.trimEnd() }}</pre>
            <p v-if="leftOutCharacters > 0" class="faint">
              {{ countOf(leftOutCharacters, 'more character') }} left out.
            </p>
          </dd>
        </div>
      </dl>
      <p v-if="activity.printed.leftOutCharacters > 0" class="faint rest">
        {{ countOf(activity.printed.leftOutCharacters, 'character') }} from further tasks left out.
      </p>
    </div>
  </details>
</template>

<style scoped>
details {
  flex: none;
}
summary {
  font-weight: 600;
}
.output {
  max-height: 22vh;
  margin-top: 4px;
  overflow: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
  background: var(--panel);
}
dl > div,
.rest {
  padding: 4px 10px;
}
dl > div {
  display: grid;
  grid-template-columns: 220px minmax(0, 1fr);
  align-items: start;
  gap: 12px;
}
dl > div + div {
  border-top: 1px solid var(--rule);
}
dt {
  position: sticky;
  top: 4px;
}
dt,
pre {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
