import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { root } from './root.js'

export const NOTICES = 'NOTICES.txt'
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/

/** @type {(folder: string) => string} */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim())
  const credit = author ? [`By ${author.name ?? author}. The package holds no licence text.`] : []
  return [`=== ${name} ${version} (${license})`, ...(texts.length > 0 ? texts : credit)].join('\n\n')
}

/**
 * The licence texts of the packages that these source files belong to.
 * @param {string[]} files
 * @returns {string}
 */
export function noticesFor(files) {
  const folders = files.flatMap(
    (file) => PACKAGE_FOLDER.exec(file.replace(/^\0/, '').replaceAll('\\', '/'))?.[0] ?? [],
  )
  return [...new Set(folders.map((folder) => resolve(root, folder)))]
    .map(noticeOf)
    .sort()
    .map((text) => `${text}\n\n`)
    .join('')
}

/** @returns {import('vite').Plugin} */
export function notices() {
  return {
    name: 'notices',
    generateBundle(_options, bundle) {
      const files = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
      this.emitFile({ type: 'asset', fileName: NOTICES, source: noticesFor(files) })
    },
  }
}
