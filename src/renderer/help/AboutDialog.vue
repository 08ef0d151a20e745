<script setup lang="ts">
import { ref } from 'vue'
import { version } from '../../../package.json'
import { host } from '../host.ts'
import ModalForm from '../window/ModalForm.vue'

defineEmits<{ close: []; manual: [] }>()
const notices = ref('')
void host.getNotices().then((text) => (notices.value = text))
</script>

<template>
  <ModalForm
    title="About Partscope"
    action="Open the manual"
    width="wide"
    @close="$emit('close')"
    @submit="$emit('manual')"
  >
    <p>
      Partscope {{ version }} is under the MIT licence. It runs on Electron, whose licences lie beside the
      program, and it holds these packages.
    </p>
    <pre tabindex="0" role="group" aria-label="Licences">{{ notices }}</pre>
  </ModalForm>
</template>

<style scoped>
pre {
  height: 55vh;
  overflow-y: auto;
  white-space: pre-wrap;
}
</style>
