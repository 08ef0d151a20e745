<script setup lang="ts">
import { computed } from 'vue'
import { countOf, formatCount, formatMs } from '../../../engine/model/units.ts'
import { variantColours } from '../charts/palette.ts'
import { useActivity } from '../stores/activity.ts'
import JobOutput from './JobOutput.vue'
import LiveLanes from './LiveLanes.vue'

const activity = useActivity()

const rows = computed(() => {
  const names = [...new Set([...(activity.subject.variants ?? []), ...activity.timelines.keys()])]
  const colours = variantColours(names)
  return names.map((name, index) => {
    const timeline = activity.timelines.get(name)
    const parts = timeline && [
      `${countOf(timeline.tasks, 'task')} finished`,
      timeline.failed > 0 && `${formatCount(timeline.failed)} failed`,
      countOf(timeline.workers.size, 'worker'),
      formatMs(timeline.endMs),
    ]
    const caption = parts?.filter(Boolean).join(' · ') ?? 'No task has finished yet'
    return {
      name,
      colour: colours[index],
      timeline,
      caption,
      revision: `${timeline?.pass} ${timeline?.tasks}`,
    }
  })
})
const spanMs = computed(() =>
  Math.max(
    0,
    ...[...activity.timelines.values()].flatMap(({ endMs, previousEndMs }) => [endMs, previousEndMs]),
  ),
)
const running = computed(() =>
  activity.progress?.phase === 'running' ? activity.progress.variant : undefined,
)
</script>

<template>
  <section class="page" aria-label="Running comparison">
    <header>
      <h1>Running {{ activity.subject.name }}</h1>
      <p class="faint">
        Each variant's latest pass, with a lane for each worker. The verdict comes when all passes are done.
      </p>
    </header>
    <p v-if="rows.length === 0" class="faint">No task has finished yet.</p>
    <div class="rows" role="group" aria-label="Finished tasks" tabindex="0">
      <figure v-for="{ name, colour, timeline, caption, revision } in rows" :key="name">
        <figcaption>
          <span class="swatch" :style="{ background: colour }" />
          <code class="clipped" :title="name">{{ name }}</code>
          <span v-if="name === running" class="faint">running</span>
          <span class="faint figures">{{ caption }}</span>
        </figcaption>
        <div class="lanes">
          <LiveLanes
            v-if="timeline"
            v-bind="{ timeline, revision, spanMs, colour }"
            :aria-label="`Tasks of ${name}`"
          />
        </div>
      </figure>
      <p v-if="spanMs > 0" class="faint axis">
        <span>0</span><span>{{ formatMs(spanMs / 2) }}</span
        ><span>{{ formatMs(spanMs) }}</span>
      </p>
    </div>
    <JobOutput />
  </section>
</template>

<style scoped>
.rows {
  flex: 1;
  min-height: 0;
  overflow-y: auto;
}
figcaption {
  display: flex;
  align-items: center;
  gap: 8px;
  margin: 10px 0 4px;
}
.figures {
  margin-left: auto;
  white-space: nowrap;
}
.lanes {
  height: 68px;
  padding: 3px 0;
  border-radius: 4px;
  background: var(--panel);
}
.axis {
  display: flex;
  justify-content: space-between;
  margin-top: 4px;
}
</style>
