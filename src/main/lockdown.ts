// The page shows text from users' files, so it gets no way to reach anything but its own files.
import type { Session, WebContents } from 'electron'
import { isAbsolute, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { PAGE_FOLDER } from './folders.ts'

export function isPageFile(url: string): boolean {
  try {
    const path = relative(PAGE_FOLDER, fileURLToPath(url))
    return !path.startsWith('..') && !isAbsolute(path)
  } catch {
    // It names no local file.
    return false
  }
}

export function lockSession(session: Session, isOwn = isPageFile): void {
  session.setPermissionRequestHandler((_page, _permission, answer) => answer(false))
  session.setPermissionCheckHandler(() => false)
  // Chromium fetches a dictionary for each language on this list, even with the checker off.
  session.setSpellCheckerLanguages([])
  session.setSpellCheckerEnabled(false)
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isOwn(url) && !url.startsWith('devtools:') }),
  )
}

export function lockPage(page: WebContents): void {
  page.on('will-navigate', (event) => event.preventDefault())
  page.on('will-frame-navigate', (event) => event.preventDefault())
  page.on('will-attach-webview', (event) => event.preventDefault())
  page.setWindowOpenHandler(() => ({ action: 'deny' }))
}
