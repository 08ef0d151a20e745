// `v-explain="text"` shows the text beside an element while the pointer or the keyboard's focus is on it.
// `v-off="reason"` turns a control off while there is a reason, and shows that reason in the same way.
import type { Directive } from 'vue'

const GAP_PX = 6
const FOCUSABLE = 'button, input, select, textarea, summary'

let bubble: HTMLElement | undefined
let owner: HTMLElement | undefined

const controlOf = (element: HTMLElement): HTMLElement =>
  element.querySelector<HTMLElement>(FOCUSABLE) ?? element

function hide(): void {
  bubble?.remove()
  bubble = owner = undefined
}

function show(element: HTMLElement): void {
  hide()
  const control = controlOf(element)
  const text =
    control.closest<HTMLElement>('[data-off]')?.dataset.off ?? control.getAttribute('aria-description')
  if (!text) return
  owner = element
  bubble = Object.assign(document.createElement('div'), {
    className: 'explanation',
    popover: 'manual',
    ariaHidden: 'true',
  })
  bubble.dataset.text = text
  document.body.append(bubble)
  bubble.showPopover()
  const { left, top, bottom } = element.getBoundingClientRect()
  const { offsetWidth: width, offsetHeight: height } = bubble
  const fitsBelow = bottom + height + 2 * GAP_PX < innerHeight
  bubble.style.left = `${Math.max(GAP_PX, Math.min(left, innerWidth - width - GAP_PX))}px`
  bubble.style.top = `${fitsBelow ? bottom + GAP_PX : top - height - GAP_PX}px`
}

function describe(element: HTMLElement, { value }: { value: string | undefined | false }): void {
  const control = controlOf(element)
  if (!value) return control.removeAttribute('aria-description')
  control.setAttribute('aria-description', value)
  if (control.matches(FOCUSABLE)) return
  control.tabIndex = 0
  control.classList.add('term')
}

function listen(element: HTMLElement): void {
  element.addEventListener('pointerenter', () => show(element))
  element.addEventListener(
    'focusin',
    ({ target }) => (target as Element).matches(':focus-visible') && show(element),
  )
  for (const name of ['pointerleave', 'pointerdown', 'focusout', 'wheel', 'keydown'])
    element.addEventListener(name, () => owner === element && hide(), { passive: true })
}

function turnOff(element: HTMLElement, { value }: { value: string | undefined | false }): void {
  element.toggleAttribute('disabled', Boolean(value))
  if (value) element.dataset.off = value
  else if (element.dataset.off) {
    delete element.dataset.off
    if (owner && element.contains(owner)) hide()
  }
}

const forget = (element: HTMLElement): void => void (owner === element && hide())

export const vExplain: Directive<HTMLElement, string | undefined | false> = {
  mounted(element, binding) {
    describe(element, binding)
    listen(element)
  },
  updated: describe,
  beforeUnmount: forget,
}

export const vOff: Directive<HTMLElement, string | undefined | false> = {
  beforeMount(element, binding) {
    turnOff(element, binding)
    // A group of controls has nothing of its own to show once it is on again.
    if (element.matches('fieldset'))
      element.addEventListener('pointerenter', () => element.dataset.off && show(element))
    else listen(element)
    element.addEventListener('pointerleave', () => forget(element))
  },
  beforeUpdate: turnOff,
  beforeUnmount: forget,
}
