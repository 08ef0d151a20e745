<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Profile } from '../../../engine/model/program.ts'
import { formatMs } from '../../../engine/model/units.ts'
import { type FlameBox, flameBoxes } from './flame.ts'

const ROW_PX = 24

const props = defineProps<{ profile: Profile; colour: string; label: string }>()
const focus = ref<number[]>([])
const boxes = computed(() => flameBoxes(props.profile, focus.value))
const depth = computed(() => Math.max(0, ...boxes.value.map(({ path }) => path.length)))
const describe = ({ name, place, ms }: FlameBox): string =>
  `${name}${place ? ` (${place})` : ''} · ${formatMs(ms)}`

function zoom({ path }: FlameBox): void {
  focus.value = path.join() === focus.value.join() ? [] : path
}
</script>

<template>
  <p v-if="boxes.length === 0" class="faint">No task ran for long enough to be sampled.</p>
  <div
    v-else
    class="flame"
    role="group"
    :aria-label="label"
    :style="{ height: `${depth * ROW_PX}px`, '--colour': colour }"
  >
    <button
      v-for="box in boxes"
      :key="box.path.join()"
      :class="['clipped', { own: box.place }]"
      :title="describe(box)"
      :style="{
        left: `${box.left * 100}%`,
        width: `${box.width * 100}%`,
        top: `${(box.path.length - 1) * ROW_PX}px`,
      }"
      @click="zoom(box)"
    >
      {{ describe(box) }}
    </button>
  </div>
  <button v-if="focus.length > 0" class="link" @click="focus = []">Zoom out</button>
</template>

<style scoped>
.flame {
  position: relative;
}
.flame button {
  position: absolute;
  height: 23px;
  padding: 0;
  border: 0;
  border-right: 1px solid var(--surface);
  background: var(--hover);
  font-size: 11.5px;
  text-align: left;
  text-indent: 5px;
}
.flame .own {
  background: color-mix(in srgb, var(--colour) 32%, var(--surface));
}
</style>
