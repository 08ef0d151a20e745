import { computed, ref } from 'vue'
import { DARK, LIGHT } from '../charts/palette.ts'
import { isPrinting } from './printing.ts'

const dark = matchMedia('(prefers-color-scheme: dark)')
const isDark = ref(dark.matches)
dark.addEventListener('change', () => (isDark.value = dark.matches))

/** A canvas cannot follow the style sheet, so charts are drawn again when the system's theme changes. */
export const theme = computed(() => (isDark.value && !isPrinting.value ? DARK : LIGHT))
