import { shallowRef } from 'vue'
import { DARK, LIGHT } from '../charts/palette.ts'

const dark = matchMedia('(prefers-color-scheme: dark)')

/** A canvas cannot follow the style sheet, so charts are drawn again when the system's theme changes. */
export const theme = shallowRef(dark.matches ? DARK : LIGHT)

dark.addEventListener('change', () => (theme.value = dark.matches ? DARK : LIGHT))
