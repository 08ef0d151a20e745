/**
 * The window grants no permissions, so the Clipboard API is refused there. The copy command needs none, but wants a
 * selection, which is made in `shown`. Gives the words for the user.
 */
export function copyText(text: string, shown: Element): string {
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text)
    event.preventDefault()
  }
  getSelection()?.selectAllChildren(shown)
  document.addEventListener('copy', write)
  const copied = document.execCommand('copy')
  document.removeEventListener('copy', write)
  if (copied) getSelection()?.removeAllRanges()
  return copied ? 'Copied' : 'Selected: copy it with the keyboard'
}
