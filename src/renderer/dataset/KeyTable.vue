<script setup lang="ts">
import type { KeyShares } from './key-shares.ts'

defineProps<{ shares: KeyShares }>()
</script>

<template>
  <table aria-label="Keys, their rows and their share of all rows">
    <tbody>
      <tr v-for="({ cell, rows, share, length }, index) in shares.keys" :key="index">
        <th
          scope="row"
          :class="['clipped', cell.kind]"
          :title="cell.text"
          :style="{ '--length': `${length * 100}%` }"
          v-text="cell.text"
        />
        <td>{{ rows }}</td>
        <td class="faint">{{ share }}</td>
      </tr>
    </tbody>
  </table>
  <p class="faint caption">{{ shares.caption }}</p>
</template>

<style scoped>
table {
  border-spacing: 0 1px;
  font-size: 12px;
  line-height: 16px;
}
th {
  width: 100%;
  max-width: 0;
  padding: 0 6px;
  background: linear-gradient(
    to right,
    color-mix(in srgb, var(--focus) 24%, transparent) var(--length),
    transparent 0
  );
  font-weight: 400;
  text-align: left;
  white-space: pre;
}
td {
  padding: 0 0 0 12px;
  text-align: right;
}
.null {
  color: var(--faint);
  font-style: italic;
}
.caption {
  margin-top: auto;
}
</style>
