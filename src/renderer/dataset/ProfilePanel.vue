<script setup lang="ts">
import { computed } from 'vue'
import type { DatasetPreview } from '../../../engine/model/dataset.ts'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import { useProfile } from '../stores/profile.ts'
import { keyFields } from './key-fields.ts'
import { keyShares } from './key-shares.ts'
import KeyTable from './KeyTable.vue'
import PartitionBars from './PartitionBars.vue'
import { vOff } from '../help/explain.ts'

const HASH = 'hash:'

const props = defineProps<{ dataset: DatasetPreview }>()
const draft = useDraft()
const activity = useActivity()
const profile = useProfile()

const fields = computed(() => keyFields(props.dataset))
const hashed = computed(() => (draft.partitionBy?.kind === 'hash' ? draft.partitionBy.column : undefined))
const way = computed({
  get: () => (hashed.value === undefined ? (draft.partitionBy?.kind ?? 'range') : HASH + hashed.value),
  set(text) {
    const by: PartitionBy =
      text === 'file' ? { kind: 'file' } : { kind: 'hash', column: text.slice(HASH.length) }
    draft.partitionBy = text === 'range' ? undefined : by
  },
})
const keyColumn = computed({
  get: () => draft.keyColumn ?? hashed.value ?? '',
  set: (name) => (draft.keyColumn = name || undefined),
})
const counted = computed(() => (profile.count.status === 'done' ? profile.count.profile : undefined))
const shares = computed(() => counted.value && keyShares(counted.value))
const files = computed(() =>
  way.value === 'file' ? props.dataset.files?.map(({ name }) => name) : undefined,
)
</script>

<template>
  <div class="profile">
    <section aria-label="Rows per partition">
      <header>
        <h2>Rows per partition</h2>
        <select v-model="way" class="field" aria-label="Partition by" v-off="activity.whyBusy">
          <option value="range">even ranges</option>
          <option v-if="dataset.files" value="file">source file</option>
          <option v-for="name in fields" :key="name" :value="HASH + name" :label="`hash of ${name}`" />
        </select>
      </header>
      <template v-if="counted">
        <PartitionBars :rows="counted.rowsPerPartition" :files="files" />
        <p v-if="profile.isCountAssumed" class="faint">
          The job computes its own number of partitions. Set Partitions to run with the number shown.
        </p>
      </template>
      <div v-else-if="profile.count.status === 'counting'" class="empty">
        <label for="counting">Counting rows</label>
        <progress v-if="profile.count.fraction === undefined" id="counting" />
        <progress v-else id="counting" :value="profile.count.fraction" />
        <button class="button" @click="profile.cancel">Stop counting</button>
      </div>
      <p v-else-if="profile.count.status === 'waiting'" class="empty">Counted once Partscope is free.</p>
      <div v-else class="empty">
        <p v-if="profile.count.status === 'failed'" class="callout danger">{{ profile.count.message }}</p>
        <p v-else>Counting was stopped.</p>
        <button class="button" @click="profile.retry">Count again</button>
      </div>
    </section>
    <section aria-label="Most frequent keys">
      <header>
        <h2>Most frequent keys</h2>
        <select v-model="keyColumn" class="field" aria-label="Key column" v-off="activity.whyBusy">
          <option v-if="hashed === undefined" value="">no column</option>
          <option v-for="name in fields" :key="name" :value="name" :label="name" />
        </select>
      </header>
      <KeyTable v-if="shares" :shares="shares" />
      <p v-else-if="keyColumn" class="empty">Not counted yet.</p>
      <p v-else class="empty">Choose a column to see how skewed it is.</p>
    </section>
  </div>
</template>

<style scoped>
.profile {
  display: grid;
  grid-template-columns: minmax(0, 6fr) minmax(0, 5fr);
  gap: 10px;
}
section {
  display: flex;
  flex-direction: column;
  gap: 5px;
  min-height: 246px;
  padding: 8px 12px;
  border: 1px solid var(--rule);
  border-radius: 6px;
}
header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 12px;
}
h2 {
  font-size: 13px;
  white-space: nowrap;
}
select {
  flex: 0 1 230px;
  min-width: 0;
  padding: 0 4px;
  text-overflow: ellipsis;
}
.empty {
  flex: 1;
  gap: 8px;
  height: auto;
}
progress {
  accent-color: var(--focus);
}
</style>
