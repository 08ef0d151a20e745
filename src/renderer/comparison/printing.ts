// A canvas cannot follow a print style sheet, so the page itself is laid out for paper before it is printed.
import { ref } from 'vue'

/** A4 landscape within the margins of styles/print.css. */
export const PAGE_WIDTH_PX = 1030

export const isPrinting = ref(false)

/** `#print` keeps the page in its printed form. */
export function followPrinting(): void {
  const media = matchMedia('print')
  const set = (isOnPaper: boolean): void => {
    isPrinting.value = isOnPaper || location.hash === '#print'
    document.documentElement.classList.toggle('print', isPrinting.value)
  }
  document.documentElement.style.setProperty('--page-width', `${PAGE_WIDTH_PX}px`)
  addEventListener('beforeprint', () => set(true))
  addEventListener('afterprint', () => set(false))
  media.addEventListener('change', () => set(media.matches))
  set(media.matches)
}
