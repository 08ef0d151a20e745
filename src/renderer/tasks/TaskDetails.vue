<script setup lang="ts">
// Docked at the foot of the page, so that it hides no variant's column.
import { computed, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import { formatCount } from '../../../engine/model/units.ts'
import { counterpartIn } from '../charts/task-index.ts'
import type { OpenTask } from './open-task.ts'
import { taskFigures } from './task-figures.ts'

const props = defineProps<{ runs: Run[]; colours: string[]; modelValue: OpenTask }>()
const emit = defineEmits<{ 'update:modelValue': [open: OpenTask | undefined]; locate: [open: OpenTask] }>()

const panel = useTemplateRef('panel')
const twins = computed(() =>
  props.runs.flatMap((run, index) => {
    const twin = counterpartIn(run, props.modelValue)
    return twin ? { open: { ...twin, run }, colour: props.colours[index] } : []
  }),
)
/** The same figures of the same partition in the other variants, by their labels. */
const others = computed(() =>
  twins.value.flatMap(({ open, colour }) =>
    open.run === props.modelValue.run
      ? []
      : {
          name: open.run.variant,
          colour,
          values: new Map(
            taskFigures(open).flatMap(({ title, rows }) =>
              rows.map(([label, value]) => [title + label, value]),
            ),
          ),
        },
  ),
)
let opener: HTMLElement | undefined

function takeFocus(): void {
  if (panel.value!.contains(document.activeElement)) return
  opener = document.activeElement as HTMLElement
  panel.value!.focus({ preventScroll: true })
  if (!opener.matches('.chart, button')) return
  // What opened the panel must not end up behind it.
  opener.style.scrollMarginBottom = `${panel.value!.offsetHeight + 8}px`
  opener.scrollIntoView({ block: 'nearest' })
  opener.style.scrollMarginBottom = ''
}

function close(): void {
  opener?.focus({ preventScroll: true })
  emit('update:modelValue', undefined)
}

function closeOnEscape({ key, target }: KeyboardEvent): void {
  const isElsewhere = !panel.value!.checkVisibility() || (target as Element).closest('dialog, [role=dialog]')
  if (key === 'Escape' && !isElsewhere) close()
}

watch(() => props.modelValue, takeFocus, { flush: 'post' })
onMounted(() => {
  takeFocus()
  document.addEventListener('keydown', closeOnEscape)
})
onBeforeUnmount(() => document.removeEventListener('keydown', closeOnEscape))
</script>

<template>
  <section ref="panel" aria-label="Task details" tabindex="-1">
    <header>
      <h3>Partition {{ formatCount(modelValue.task.partition) }} of stage {{ modelValue.stage.id }}</h3>
      <div class="twins" role="group" aria-label="The same partition in each variant">
        <button
          v-for="({ open, colour }, index) in twins"
          :key="index"
          class="button"
          :aria-pressed="open.run === modelValue.run"
          @click="emit('update:modelValue', open)"
        >
          <span class="swatch" :style="{ background: colour }" /><code class="clipped">{{
            open.run.variant
          }}</code>
        </button>
      </div>
      <button class="button" @click="emit('locate', modelValue)">Zoom to task</button>
      <button class="button" title="Escape" @click="close">Close</button>
    </header>
    <div class="groups" tabindex="0" role="group" aria-label="Numbers of the task">
      <div class="flow" :style="{ '--values': 1 + others.length }">
        <div v-for="{ title, rows } in taskFigures(modelValue)" :key="title">
          <h4>{{ title }}</h4>
          <dl>
            <div v-for="[label, value] in rows" :key="label">
              <dt>{{ label }}</dt>
              <dd>{{ value }}</dd>
              <template v-for="{ name, colour, values } in others" :key="name">
                <dd class="faint" :title="name">
                  <span class="swatch" :style="{ background: colour }" />
                  {{ values.get(title + label) ?? '–' }}
                </dd>
              </template>
            </div>
          </dl>
        </div>
      </div>
    </div>
  </section>
</template>

<style scoped>
section {
  position: sticky;
  z-index: 5;
  bottom: 0;
  display: flex;
  flex-direction: column;
  max-height: 42vh;
  margin: 12px -24px -24px;
  border-top: 1px solid var(--edge);
  outline: none;
  background: var(--panel);
  box-shadow: 0 -4px 12px rgb(0 0 0 / 10%);
  font-size: 12px;
}
header {
  display: flex;
  align-items: start;
  gap: 8px;
  padding: 8px 24px 4px;
}
h3 {
  font-size: 14px;
  line-height: 24px;
  white-space: nowrap;
}
.button {
  display: flex;
  align-items: center;
  gap: 5px;
  max-width: 220px;
  height: 24px;
  padding: 0 8px;
}
.twins {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  gap: 4px;
}
[aria-pressed='true'] {
  border-color: var(--text);
  box-shadow: 0 0 0 1px var(--text);
}
.groups {
  padding: 4px 24px 10px;
  overflow-y: auto;
  outline-offset: -2px;
}
.flow {
  column-gap: 20px;
  columns: calc(130px + var(--values) * 110px) 5;
}
.flow > div {
  padding-bottom: 6px;
  break-inside: avoid;
}
h4 {
  margin: 0 0 2px;
  border-bottom: 1px solid var(--rule);
  font-weight: 600;
}
dl {
  display: grid;
  grid-template-columns: 1fr repeat(var(--values), minmax(0, auto));
  column-gap: 10px;
}
dl > div {
  display: contents;
}
dt {
  color: var(--faint);
  white-space: nowrap;
}
dd .swatch {
  display: inline-block;
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
  text-align: right;
}
</style>
