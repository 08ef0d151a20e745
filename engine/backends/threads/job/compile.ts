// A job and its neighbours become one ES module with a source map. Packages stay outside it, at the paths
// where they are installed, so native ones keep working.
import { build, type BuildFailure, type Loader, type Message, type Plugin, transform } from 'esbuild'
import { existsSync, writeFileSync } from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { readJobSource, readText } from '../../../measuring/job-source.ts'
import { InputError } from '../../../model/errors.ts'
import { realPathOf } from '../../../processes/real-path.ts'
import { asEvaluable } from './evaluable.ts'
import { JOB_MODULE_NAME } from './place.ts'

export interface CompiledJob {
  name: string
  path: string
  source: string
  /** The compiled module. Its source map is beside it, with `.map` added. */
  modulePath: string
  /** Where the job declares `setup`, which is the place of a derived variant's setups. */
  setupPlace?: string
}

// esbuild's filters take no flags.
const SCRIPT = /\.[cmCM]?[jtJT][sS]$/

const DECLARES_SETUP = /^(?!\s*\/\/).*(\bfunction\s+setup\b|(?<![.\w])setup\s*(:[^=]*)?=(?![=>]))/

export function loaderFor(path: string): Loader {
  return extname(path).toLowerCase().endsWith('ts') ? 'ts' : 'js'
}

function compileError(failure: unknown, jobName: string): Error {
  const first = (failure as Partial<BuildFailure>).errors?.[0] as Message | undefined
  if (!first) return failure as Error
  const place = first.location ? `${basename(first.location.file)}:${first.location.line}` : jobName
  return new InputError(`${place}: ${first.text}`)
}

/** The module runs from a scratch folder, so each file is told where it really is. */
const ownLocation = (textOf: (path: string) => string): Plugin => ({
  name: 'own-location',
  setup(bundler) {
    bundler.onLoad({ filter: SCRIPT }, async ({ path }) => {
      const text = textOf(path)
      if (!/import\.meta|__dirname|__filename/.test(text)) return { contents: text, loader: loaderFor(path) }
      const [file, folder] = [JSON.stringify(path), JSON.stringify(dirname(path))]
      const define = {
        'import.meta.url': JSON.stringify(pathToFileURL(path).href),
        'import.meta.filename': file,
        'import.meta.dirname': folder,
        __filename: file,
        __dirname: folder,
      }
      try {
        const options = {
          loader: loaderFor(path),
          sourcefile: basename(path),
          sourcemap: 'inline',
          define,
        } as const
        return { contents: (await transform(text, options)).code, loader: 'js' }
      } catch (failure) {
        return { errors: (failure as BuildFailure).errors }
      }
    })
  },
})

/** Lets a job whose file has gone be found where it was, by the bundler and by neighbours that import it. */
function goneFile(realPath: string): Plugin {
  return {
    name: 'gone-file',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, kind, resolveDir }) =>
        kind === 'entry-point' || resolve(resolveDir, path) === realPath ? { path: realPath } : undefined,
      )
    },
  }
}

function installedPackages(appFolder: string): Plugin {
  const asked = Symbol('asked')
  return {
    name: 'installed-packages',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^.]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === asked || isAbsolute(path)) return undefined
        if (isBuiltin(path) || /^(node|file|data):/.test(path)) return { path, external: true }
        let found = (await bundler.resolve(path, { kind, resolveDir, pluginData: asked })).path
        if (!found && path === 'better-sqlite3')
          found = createRequire(join(appFolder, 'package.json')).resolve(path)
        if (!found)
          return { errors: [{ text: `Cannot find the package "${path}". Install it beside the job.` }] }
        // A path alias leads to the user's own TypeScript, which Node could not load.
        if (loaderFor(found) === 'ts' || found.endsWith('.json')) return { path: found }
        return { path: kind.startsWith('require') ? found : pathToFileURL(found).href, external: true }
      })
    },
  }
}

/** With `given`, that is compiled in place of the file's text. */
export async function compileJob(
  path: string,
  folder: string,
  appFolder: string,
  given?: string,
): Promise<CompiledJob> {
  const name = basename(path)
  const source = given ?? readJobSource(path)
  const realPath = realPathOf(path)
  const textOf = (file: string): string => (file === realPath ? source : readText(file))
  const modulePath = join(folder, JOB_MODULE_NAME)
  const requireFrom = JSON.stringify(pathToFileURL(path).href)
  try {
    const { outputFiles } = await build({
      entryPoints: [path],
      outfile: modulePath,
      write: false,
      bundle: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      mainFields: ['main'],
      conditions: [],
      sourcemap: 'external',
      logLevel: 'silent',
      banner: {
        js: `import { createRequire as __requireFrom } from 'node:module'; const require = __requireFrom(${requireFrom});`,
      },
      plugins: [
        ...(existsSync(path) ? [] : [goneFile(realPath)]),
        installedPackages(appFolder),
        ownLocation(textOf),
      ],
    })
    for (const file of outputFiles)
      writeFileSync(file.path, file.path === modulePath ? asEvaluable(file.text) : file.contents)
  } catch (failure) {
    throw compileError(failure, name)
  }
  const setupLine = source.split('\n').findIndex((line) => DECLARES_SETUP.test(line))
  return {
    name,
    path,
    source,
    modulePath,
    setupPlace: setupLine < 0 ? undefined : `${name}:${setupLine + 1}`,
  }
}
