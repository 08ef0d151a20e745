import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../../scripts/setup/root.js'
import { toolScript } from '../../../scripts/setup/tools.js'
import { scratch } from '../../support/scratch.ts'

const BREACHES = [
  ['engine/window.ts', "import 'electron'", 'engine-is-plain-node'],
  ['engine/view.ts', "import 'vue'", 'engine-is-plain-node'],
  ['engine/upward.ts', "import type { T } from '../src/cli/main.ts'", 'engine-is-plain-node'],
  ['engine/datasets/up.ts', "import type { T } from '../commands/top.ts'", 'layers-import-downwards'],
  ['engine/outputs/a.ts', "import type { T } from './b.ts'", 'no-cycles'],
  ['engine/loose.ts', "import 'node:fs'", 'engine-has-one-top-file'],
  ['engine/model/run.ts', "import '../window.ts'", 'model-stands-alone'],
  ['engine/analysis/skew.ts', "import 'node:fs'", 'analysis-is-pure'],
  ['src/renderer/Files.vue', '<script setup lang="ts">import \'node:fs\'</script>', 'renderer-has-no-node'],
  ['src/renderer/engine.ts', "import '../../engine/window.ts'", 'renderer-goes-through-the-api'],
  ['src/workbench/host.ts', "import '../cli/main.ts'", 'workbench-serves-any-host'],
]

test('each import rule catches a file that breaks it', () => {
  const files = scratch()
  files.write('src/cli/main.ts', 'export type T = 1')
  files.write('engine/commands/top.ts', 'export type T = 1')
  files.write('engine/outputs/b.ts', "import './a.ts'\nexport type T = 1")
  for (const [path, source] of BREACHES) files.write(path, source)

  const { status, stdout } = spawnSync(
    process.execPath,
    [
      toolScript('dependency-cruiser', 'depcruise'),
      '--config',
      join(root, '.dependency-cruiser.js'),
      'engine',
      'src',
    ],
    { cwd: files.folder, encoding: 'utf8', env: { NO_COLOR: '1' } },
  )
  for (const [path, , rule] of BREACHES) expect(stdout).toContain(`${rule}: ${path}`)
  expect(status).not.toBe(0)
})
