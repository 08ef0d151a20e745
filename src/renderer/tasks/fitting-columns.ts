import { computed, type ComputedRef, onBeforeUnmount, onMounted, onUpdated, ref, type Ref } from 'vue'

/** The first few of the `spare` columns: as many as must be left out for the table in `holder` to fit its width. */
export function useLeftOutColumns(
  holder: Readonly<Ref<HTMLElement | null>>,
  spare: () => string[],
): ComputedRef<string[]> {
  const count = ref(0)
  let widthPx = 0

  function fit(): void {
    const { scrollWidth = 0, clientWidth = 0 } = holder.value ?? {}
    const hasGrown = clientWidth > widthPx
    widthPx = clientWidth
    if (hasGrown && count.value > 0) count.value = 0
    else if (scrollWidth > clientWidth && count.value < spare().length) count.value++
  }

  // A change of size inside the observer's own callback is reported as an error.
  const resizes = new ResizeObserver(() => requestAnimationFrame(fit))
  onMounted(() => holder.value && resizes.observe(holder.value))
  onUpdated(fit)
  onBeforeUnmount(() => resizes.disconnect())
  return computed(() => spare().slice(0, count.value))
}
