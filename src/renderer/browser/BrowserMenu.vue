<script setup lang="ts">
// What the app has in its native menu bar and dialogs.
import { DropdownMenuContent, DropdownMenuItem, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui'
import { onBeforeUnmount } from 'vue'
import { type Command, entriesOf } from '../window/commands.ts'
import { question } from './path-question.ts'
import PathDialog from './PathDialog.vue'

const emit = defineEmits<{ command: [command: Command] }>()
const modifier = /Mac/.test(navigator.platform) ? '⌘' : 'Ctrl'
const withKeys = [...entriesOf('File'), ...entriesOf('Job')].filter(([, { appOnlyKeys }]) => !appOnlyKeys)

function press(event: KeyboardEvent): void {
  if (event.defaultPrevented || !(event.ctrlKey || event.metaKey) || document.querySelector('dialog:modal'))
    return
  const pressed = `${event.altKey ? 'Alt+' : ''}${event.shiftKey ? 'Shift+' : ''}${event.key}`.toLowerCase()
  const [command] = withKeys.find(([, { keys }]) => keys.toLowerCase() === pressed) ?? []
  if (!command) return
  event.preventDefault()
  emit('command', command)
}

addEventListener('keydown', press)
onBeforeUnmount(() => removeEventListener('keydown', press))
</script>

<template>
  <div class="browser-menu">
    <DropdownMenuRoot :modal="false">
      <DropdownMenuTrigger class="button">File</DropdownMenuTrigger>
      <DropdownMenuContent class="menu" align="end" :side-offset="4">
        <DropdownMenuItem
          v-for="[command, { label, keys, appOnlyKeys, startsGroup }] in entriesOf('File')"
          :key="command"
          :class="['item', { first: startsGroup }]"
          @select="emit('command', command)"
        >
          {{ label }} <span v-if="!appOnlyKeys" class="faint">{{ modifier }}+{{ keys }}</span>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuRoot>
    <PathDialog v-if="question" :question="question" @answer="question.answer" />
  </div>
</template>

<style scoped>
.browser-menu :deep(.menu) {
  z-index: 9;
  padding: 4px 0;
  border: 1px solid var(--edge);
  border-radius: 6px;
  background: var(--surface);
}
.browser-menu :deep(.item) {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 28px;
  padding: 4px 12px;
  outline: 0;
  cursor: pointer;
}
.browser-menu :deep(.item[data-highlighted]) {
  background: var(--hover);
}
.browser-menu :deep(.first) {
  border-top: 1px solid var(--rule);
}
</style>
