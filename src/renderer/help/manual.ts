// The manual's pages, built into the app so that Help needs no network.
import { micromark } from 'micromark'
import { gfm, gfmHtml } from 'micromark-extension-gfm'

export const CONTENTS = '/README.md'

const byPlace = (files: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(files).map(([path, content]) => [path.replace(/^.*?\/docs\//, '/'), content]))
const PAGES = byPlace(
  import.meta.glob<string>('../../../docs/**/*.md', { query: '?raw', import: 'default', eager: true }),
)
const PICTURES = byPlace(
  import.meta.glob<string>('../../../docs/**/*.png', { query: '?url', import: 'default', eager: true }),
)

const addressOf = (link: string, page: string): URL => new URL(link, `manual:${page}`)

/** Where a link on a page leads, if that is inside the manual. */
export function follow(link: string, page: string): { page: string; heading: string } | undefined {
  const { protocol, pathname, hash } = addressOf(link, page)
  const leaves = link.startsWith('../'.repeat(page.split('/').length - 1))
  return protocol === 'manual:' && !leaves && PAGES.has(pathname)
    ? { page: pathname, heading: hash.slice(1) }
    : undefined
}

export function render(page: string): DocumentFragment {
  const template = document.createElement('template')
  // micromark escapes any HTML that a page holds.
  template.innerHTML = micromark(PAGES.get(page) ?? '', { extensions: [gfm()], htmlExtensions: [gfmHtml()] })
  const { content } = template
  for (const picture of content.querySelectorAll('img'))
    picture.setAttribute('src', PICTURES.get(addressOf(picture.getAttribute('src')!, page).pathname) ?? '')
  for (const link of content.querySelectorAll('a'))
    if (!follow(link.getAttribute('href')!, page)) link.replaceWith(...link.childNodes)
  for (const heading of content.querySelectorAll('h1, h2, h3'))
    heading.id = heading.textContent
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  return content
}
