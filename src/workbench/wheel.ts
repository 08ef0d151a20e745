// Packs the Python probe as a wheel, for upload to a cluster. It takes no Python to do so.
import { zipSync } from 'fflate'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeWhole } from './whole-file.ts'

export function saveWheel(appFolder: string, folder: string): string {
  const project = join(appFolder, 'engine', 'probes', 'python')
  const settings = readFileSync(join(project, 'pyproject.toml'), 'utf8')
  const [version, summary, python] = ['version', 'description', 'requires-python'].map(
    (name) => new RegExp(`^${name} = "(.*)"`, 'm').exec(settings)?.[1],
  )
  const info = `partscope-${version}.dist-info`
  const names = readdirSync(join(project, 'partscope'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => /\.(py|typed)$/.test(name),
  )
  const files: Record<string, Buffer> = {
    ...Object.fromEntries(
      names
        .sort()
        .map((name) => [
          `partscope/${name.replaceAll('\\', '/')}`,
          readFileSync(join(project, 'partscope', name)),
        ]),
    ),
    [`${info}/METADATA`]: Buffer.from(
      `Metadata-Version: 2.1\nName: partscope\nVersion: ${version}\nSummary: ${summary}\nLicense: MIT\nRequires-Python: ${python}\n`,
    ),
    [`${info}/WHEEL`]: Buffer.from(
      'Wheel-Version: 1.0\nGenerator: partscope\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    ),
  }
  const record = Object.entries(files).map(
    ([name, bytes]) =>
      `${name},sha256=${createHash('sha256').update(bytes).digest('base64url')},${bytes.length}\n`,
  )
  const path = join(folder, `partscope-${version}-py3-none-any.whl`)
  writeWhole(
    path,
    zipSync({ ...files, [`${info}/RECORD`]: Buffer.from(`${record.join('')}${info}/RECORD,,\n`) }),
  )
  return path
}
