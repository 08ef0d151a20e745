<script setup lang="ts">
import { ref } from 'vue'
import { bridge, host } from '../host.ts'
import { useScreen } from '../stores/screen.ts'

const screen = useScreen()
const isWarm = ref(false)
bridge.onEvent((event) => {
  if (event.type === 'spark') isWarm.value = event.isWarm
})
// A browser's page can be loaded again while Spark runs on.
host.isSparkWarm().then(
  (answer) => (isWarm.value ||= answer),
  () => {},
)
</script>

<template>
  <p v-if="isWarm" class="faint">
    Spark is running, ready for the next comparison.
    <button type="button" class="link" @click="screen.attempt(() => host.stopSpark())">Stop Spark</button>
  </p>
</template>
