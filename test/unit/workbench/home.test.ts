import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { homeFolder } from '../../../src/workbench/home.ts'

test('PARTSCOPE_HOME wins, and is made absolute for child processes', () => {
  expect(homeFolder({ PARTSCOPE_HOME: 'here', XDG_DATA_HOME: '/data' }, 'linux')).toBe(resolve('here'))
})

test("otherwise it is the platform's folder for a user's data", () => {
  expect(homeFolder({ PARTSCOPE_HOME: '' }, 'linux')).toBe(join(homedir(), '.local/share/partscope'))
  expect(homeFolder({ XDG_DATA_HOME: '/data' }, 'linux')).toBe(join('/data/partscope'))
  expect(homeFolder({}, 'darwin')).toBe(join(homedir(), 'Library/Application Support/Partscope'))
  expect(homeFolder({ LOCALAPPDATA: 'Local' }, 'win32')).toBe(join('Local/Partscope'))
})
