<script setup lang="ts">
import { computed } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import ApplicationDetails from './ApplicationDetails.vue'

const props = defineProps<{ runs: Run[]; colours: string[] }>()
const hasPlans = computed(() => props.runs.some(({ spark }) => spark?.sqlPlans.length))
const hasSettings = computed(() => props.runs.some(({ spark }) => Object.keys(spark?.settings ?? {}).length))
</script>

<template>
  <section class="spark-row unbroken" aria-label="Queries">
    <header>
      <h3>Queries</h3>
      <p class="faint">
        {{
          hasPlans
            ? 'Physical plans, last step first, with the rows and time of each · steps with one codegen number run as one function'
            : 'No SQL or DataFrame query ran.'
        }}
      </p>
    </header>
    <div v-if="hasPlans || hasSettings" class="variant-columns">
      <ApplicationDetails v-for="(run, index) in runs" :key="index" :run="run" :colour="colours[index]" />
    </div>
  </section>
</template>
