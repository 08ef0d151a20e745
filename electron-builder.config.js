// Signing comes from the environment: see docs/install.md.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Arch } from 'electron-builder'

const { env } = process
const NATIVE = ['@duckdb/node-bindings-', '@esbuild/']

/** @type {import('electron-builder').Configuration} */
export default {
  appId: 'app.partscope.desktop',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  icon: 'resources/icon/icon.png',
  publish: null,
  files: [
    'out/{main,preload,renderer,engine,report,cli}/**',
    'resources/{examples,icon}/**',
    'engine/probes/**/*.{py,java,toml,typed}',
    'LICENSE',
    // Electron is the app's Node. The package is for the command line.
    '!node_modules/node{,-*-{x64,arm64}}/**',
    '!node_modules/better-sqlite3/{deps,src}/**',
    '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node',
  ],
  // Threads, esbuild and Python read these, and none of them can see inside an archive.
  asarUnpack: [
    'package.json',
    'out/{cli,engine,renderer,report}/**',
    'out/main/NOTICES.txt',
    'resources/**',
    'engine/**',
    'node_modules/**',
  ],
  extraResources: [{ from: 'resources/launchers', to: 'bin', filter: 'partscope*' }, 'docs/**'],
  fileAssociations: [
    {
      ext: 'partscope',
      name: 'Partscope recording or comparison',
      mimeType: 'application/x-partscope',
      role: 'Viewer',
    },
  ],
  // Every native module uses Node-API and comes built.
  npmRebuild: false,
  electronFuses: {
    // The command line runs this way, and so does a job that starts Node. Jobs are code that the user runs, so
    // turning it off would keep nothing out.
    runAsNode: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableCookieEncryption: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    resetAdHocDarwinSignature: true,
  },

  /** npm installs only this machine's binaries, and an app without its own would fail only once it was installed. */
  beforePack({ electronPlatformName, arch }) {
    const target = `${electronPlatformName}-${Arch[arch]}`
    const missing = NATIVE.map((name) => name + target).filter(
      (name) => !existsSync(join(import.meta.dirname, 'node_modules', name)),
    )
    if (missing.length > 0)
      throw new Error(
        `${missing.join(' and ')} not installed. Build the app for ${target} on a ${target} machine.`,
      )
  },

  win: { target: 'nsis' },
  nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
  mac: {
    target: 'dmg',
    category: 'public.app-category.developer-tools',
    hardenedRuntime: true,
    // V8 compiles code, and a job may load native packages that others have signed.
    entitlements: 'resources/entitlements.plist',
    entitlementsInherit: 'resources/entitlements.plist',
    notarize: Boolean(env.APPLE_ID || env.APPLE_API_KEY),
  },
  linux: {
    target: ['AppImage', 'deb'],
    category: 'Development',
    icon: 'resources/icon/sizes',
    syncDesktopName: true,
    // The command line is `partscope`.
    executableName: 'partscope-desktop',
    maintainer: env.PARTSCOPE_MAINTAINER || 'The Partscope contributors',
  },
  deb: {
    depends: [
      ...['libc6 (>= 2.34)', 'libgtk-3-0', 'libnotify4', 'libnss3', 'libxss1', 'libxtst6', 'xdg-utils'],
      ...['libatspi2.0-0', 'libuuid1', 'libsecret-1-0', 'libasound2', 'libgbm1'],
    ],
    fpm: [`${join(import.meta.dirname, 'resources', 'launchers', 'on-path')}=/usr/bin/partscope`],
  },
  extraMetadata: {
    desktopName: 'partscope-desktop.desktop',
    // A deb must name a home page. Without a public one, it names the manual that it installs.
    homepage: env.GITHUB_REPOSITORY
      ? `${env.GITHUB_SERVER_URL}/${env.GITHUB_REPOSITORY}`
      : 'file:///opt/Partscope/resources/docs',
  },
}
