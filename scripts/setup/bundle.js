import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { NOTICES, noticesFor } from './notices.js'
import { root } from './root.js'

/**
 * Bundles entry points for Node. `dependencies` stay outside, since they hold native code or large tables.
 * @param {Record<string, string>} entryPoints output name to source file
 * @param {string} folder
 * @param {Record<string, string>} [threads] more, each built into one CommonJS file, which starts a third sooner
 * @returns {Promise<void>}
 */
export async function bundle(entryPoints, folder, threads = {}) {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const outdir = join(root, folder)
  const common = /** @type {const} */ ({
    absWorkingDir: root,
    outdir,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: /** @type {string[]} */ (Object.keys(dependencies)),
    logLevel: 'warning',
    write: false,
    metafile: true,
  })
  const scripts = await build({
    ...common,
    entryPoints: threads,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  })
  const modules = await build({
    ...common,
    entryPoints,
    // Without it, what is imported dynamically would still be parsed at start-up.
    splitting: true,
    format: 'esm',
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
  })
  // In the desktop app this folder is unpacked, away from the project's own package.json.
  const manifest = { path: join(outdir, 'package.json'), contents: '{ "type": "module" }\n' }
  const sources = [scripts, modules].flatMap(({ metafile }) => Object.keys(metafile.inputs))
  const installed = Object.keys(dependencies).map((name) => `node_modules/${name}`)
  const credits = { path: join(outdir, NOTICES), contents: noticesFor([...sources, ...installed]) }
  const outputFiles = [...scripts.outputFiles, ...modules.outputFiles, manifest, credits]

  // A process that starts during a build must never read half a file.
  mkdirSync(outdir, { recursive: true })
  for (const { path, contents } of outputFiles) {
    writeFileSync(`${path}.${process.pid}`, contents)
    renameSync(`${path}.${process.pid}`, path)
  }
  const written = new Set(outputFiles.map(({ path }) => path))
  for (const path of readdirSync(outdir).map((name) => join(outdir, name))) {
    if (path.endsWith('.js') && !written.has(path)) rmSync(path, { force: true })
  }
}
