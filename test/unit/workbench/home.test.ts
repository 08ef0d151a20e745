import { accessSync, constants, rmSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { homeFolder, windowFolder } from '../../../src/workbench/home.ts'
import { scratch } from '../../support/scratch.ts'

test('PARTSCOPE_HOME wins, and is made absolute for child processes', () => {
  expect(homeFolder({ PARTSCOPE_HOME: 'here', XDG_DATA_HOME: '/data' }, 'linux')).toBe(resolve('here'))
})

test("otherwise it is the platform's folder for a user's data", () => {
  expect(homeFolder({ PARTSCOPE_HOME: '' }, 'linux')).toBe(join(homedir(), '.local/share/partscope'))
  expect(homeFolder({ XDG_DATA_HOME: '/data' }, 'linux')).toBe(join('/data/partscope'))
  expect(homeFolder({}, 'darwin')).toBe(join(homedir(), 'Library/Application Support/Partscope'))
  expect(homeFolder({ LOCALAPPDATA: 'Local' }, 'win32')).toBe(join('Local/Partscope'))
})

test("the window's own files go elsewhere when the home cannot be written to", () => {
  const files = scratch()
  expect(windowFolder(files.path('home'))).toBe(files.path('home', 'window'))
  const elsewhere = windowFolder(files.write('not a folder', ''))
  expect(() => accessSync(elsewhere, constants.W_OK)).not.toThrow()
  expect(elsewhere).not.toContain(files.folder)
  rmSync(elsewhere, { recursive: true })
})
