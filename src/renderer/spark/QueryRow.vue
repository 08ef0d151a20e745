<script setup lang="ts">
import type { Run } from '../../../engine/model/run.ts'
import ApplicationDetails from './ApplicationDetails.vue'

defineProps<{ runs: Run[]; colours: string[] }>()
</script>

<template>
  <section class="spark-row unbroken" aria-label="Queries">
    <header>
      <h3>Queries</h3>
      <p class="faint">Physical plans, last step first · steps with one codegen number run as one function</p>
    </header>
    <div class="variant-columns">
      <ApplicationDetails v-for="(run, index) in runs" :key="index" :run="run" :colour="colours[index]" />
    </div>
  </section>
</template>
