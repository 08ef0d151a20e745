<script setup lang="ts">
import { computed, inject, reactive, ref } from 'vue'
import type { Finding } from '../../../engine/model/finding.ts'
import { FIXABLE_CODES } from '../../../engine/model/fix.ts'
import { FIX_ACTIONS } from '../fix/fix-actions.ts'
import { isPrinting } from '../comparison/printing.ts'
import FixTabs from './FixTabs.vue'
import { afterVariant, groupFindings, SEVERITY_LABELS, type FindingGroup } from './groups.ts'

/** More would push the charts off the first screen. A risk is never folded away. */
const MAX_UNFOLDED = 3

type Language = keyof NonNullable<Finding['fix']>

const props = defineProps<{
  findings: Finding[]
  firstLanguage: Language
  /** The runs that Partscope can rewrite. */
  fixable: string[]
  colourOf: (variant: string) => string | undefined
}>()
const emit = defineEmits<{ show: [finding: Finding] }>()

const fixActions = inject(FIX_ACTIONS, undefined)
const groups = computed(() => groupFindings(props.findings))
const showsAll = ref(false)
const shown = computed(() =>
  groups.value.filter(
    ({ severity }, index) =>
      showsAll.value || isPrinting.value || index < MAX_UNFOLDED || severity === 'wrong',
  ),
)
const folded = computed(() => groups.value.filter((group) => !shown.value.includes(group)))
const openFixes = reactive<Record<string, boolean>>({})
const openGroups = reactive<Record<string, boolean>>({})
const language = ref(props.firstLanguage)

function membersOf({ key, findings }: FindingGroup): Finding[] {
  return openGroups[key] || isPrinting.value || findings.length <= 2 ? findings : findings.slice(0, 1)
}

/** A drag that selects some of the text ends in a click too. */
function follow(finding: Finding): void {
  if (finding.chart && !getSelection()?.toString()) emit('show', finding)
}
</script>

<template>
  <section class="findings" aria-label="Findings" tabindex="-1">
    <div
      v-for="group in shown"
      :key="group.key"
      :class="['finding', 'unbroken', group.severity]"
      role="group"
      :aria-label="group.title"
    >
      <div class="head">
        <span class="severity">{{ SEVERITY_LABELS[group.severity] }}</span>
        <h3>{{ group.title }}</h3>
        <code class="faint">{{ group.code }}</code>
        <button
          v-if="group.fix"
          class="link"
          :aria-expanded="!!openFixes[group.key]"
          @click="openFixes[group.key] = !openFixes[group.key]"
        >
          {{ openFixes[group.key] ? 'Hide fix' : 'How to fix' }}
        </button>
      </div>
      <div v-for="(finding, index) in membersOf(group)" :key="index" class="member">
        <p :class="{ leads: finding.chart }" @click="follow(finding)">
          <code class="variant"
            ><span class="swatch" :style="{ background: colourOf(finding.variant) }" />{{
              finding.variant
            }}</code
          >
          {{ afterVariant(finding) }}
          <code v-if="finding.place && !finding.message.includes(finding.place)" class="faint">{{
            finding.place
          }}</code>
        </p>
        <button
          v-if="fixActions && fixable.includes(finding.variant) && FIXABLE_CODES.includes(finding.code)"
          class="button"
          @click="fixActions.propose(finding.variant)"
        >
          Try the fix
        </button>
        <button v-if="finding.chart" class="link" @click="$emit('show', finding)">
          Show in {{ finding.chart.row }}
        </button>
      </div>
      <button
        v-if="membersOf(group).length < group.findings.length"
        class="link more"
        @click="openGroups[group.key] = true"
      >
        Also in
        {{
          group.findings
            .slice(1)
            .map(({ variant }) => variant)
            .join(', ')
        }}
      </button>
      <FixTabs v-if="group.fix && openFixes[group.key]" v-model="language" :fix="group.fix" />
    </div>
    <button v-if="folded.length > 0" class="link more" @click="showsAll = true">
      {{ folded.length }} more: {{ folded.map(({ title }) => title).join(' · ') }}
    </button>
  </section>
</template>

<style scoped>
.findings {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  margin-top: 8px;
  outline: none;
  overflow-wrap: anywhere;
}
.finding {
  --tone: var(--faint);
  padding: 4px 10px 5px;
  border-left: 3px solid var(--tone);
  border-radius: 0 5px 5px 0;
  background: var(--panel);
}
.wrong {
  --tone: var(--danger);
}
.slow {
  --tone: var(--warn);
}
.head,
.member {
  display: flex;
  align-items: baseline;
  gap: 8px;
}
.severity {
  flex: none;
  color: var(--tone);
  font-size: 11px;
  font-weight: 600;
  letter-spacing: 0.04em;
  text-transform: uppercase;
}
h3 {
  font-size: 13px;
}
.member {
  font-size: 12.5px;
  line-height: 1.4;
}
.head > .link,
.member > .link {
  flex: none;
  margin-left: auto;
  color: var(--text);
}
.leads {
  cursor: pointer;
}
.leads:hover + .link {
  text-decoration-thickness: 2px;
}
.variant {
  margin-right: 2px;
  font-weight: 600;
  line-height: 1;
}
.swatch {
  display: inline-block;
  margin-right: 4px;
}
.more {
  text-align: left;
}
</style>
