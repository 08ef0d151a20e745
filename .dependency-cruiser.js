/** The engine's folders, the highest first. Each imports only from those after it, types included. */
const LAYERS = [
  'commands',
  'backends',
  'measuring',
  'recordings',
  'outputs',
  'datasets',
  'compression',
  'processes',
  'analysis',
  'model',
]

const layerRules = LAYERS.slice(1).map((layer, at) => ({
  name: 'layers-import-downwards',
  severity: /** @type {const} */ ('error'),
  from: { path: `^engine/${layer}/` },
  to: {
    path: `^engine/(api\\.ts|(${LAYERS.slice(0, at + 1).join('|')})/)`,
    ...(layer === 'backends' && { pathNot: '^engine/api' }),
  },
}))

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    ...layerRules,
    {
      name: 'no-cycles',
      severity: 'error',
      from: { path: '^engine/' },
      to: { circular: true },
    },
    {
      name: 'engine-has-one-top-file',
      comment: 'Only the types that jobs are written against stand outside a layer.',
      severity: 'error',
      from: { path: '^engine/[^/]+$', pathNot: '^engine/api\\.ts$' },
      to: {},
    },
    {
      name: 'engine-is-plain-node',
      comment: 'The engine runs under the command line and in child processes, where there is no window.',
      severity: 'error',
      from: { path: '^engine/' },
      to: { path: ['^src/', '(^|node_modules/)(electron|vue|@vue|pinia)(/|$)'] },
    },
    {
      name: 'model-stands-alone',
      comment: 'Every other part, the renderer included, imports the model.',
      severity: 'error',
      from: { path: '^engine/model/' },
      to: { pathNot: ['^engine/model/', 'node_modules/zod/'] },
    },
    {
      name: 'analysis-is-pure',
      comment: 'Analysis is functions of the model: no I/O, and no knowledge of where a run came from.',
      severity: 'error',
      from: { path: '^engine/analysis/' },
      to: { pathNot: '^engine/(analysis|model)/' },
    },
    {
      name: 'renderer-has-no-node',
      comment: 'It runs sandboxed, and in a plain browser as the report.',
      severity: 'error',
      from: { path: '^src/renderer/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'renderer-goes-through-the-api',
      comment: 'Anything else would bring Node in with it. Types leave nothing behind, so they may cross.',
      severity: 'error',
      from: { path: '^src/renderer/' },
      to: {
        path: ['^(engine|src)/', '(^|node_modules/)(electron|better-sqlite3)(/|$)'],
        pathNot: ['^src/renderer/', '^engine/(analysis|model)/', '^src/workbench/api\\.ts$'],
        dependencyTypesNot: ['type-only'],
      },
    },
    {
      name: 'workbench-serves-any-host',
      comment: 'The app and the command line both host it.',
      severity: 'error',
      from: { path: '^src/workbench/' },
      to: { path: ['^src/(cli|main|preload|renderer)/', '(^|node_modules/)electron(/|$)'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
}
