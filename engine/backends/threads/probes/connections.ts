// Hears the sockets and SQLite connections that a job opens, through whatever package.
import { Module, syncBuiltinESMExports } from 'node:module'
import { Socket } from 'node:net'
import { now } from '../shared-state.ts'

export interface Opening {
  call: string
  connection: object
  startedAt: number
  /** For a socket: settles when it has connected, or has failed to. */
  ready?: Promise<void>
}

export interface ConnectionListener {
  opened(opening: Opening): void
  /** May come more than once for a connection. */
  closed(connection: object): void
}

type Method = (this: object, ...values: unknown[]) => unknown
type Constructor = new (...values: unknown[]) => object

function hearClosing(prototype: object, name: string, listener: ConnectionListener): void {
  const methods = prototype as Record<string, Method>
  const original = methods[name]
  methods[name] = function (...values) {
    listener.closed(this)
    return original.apply(this, values)
  }
}

function heard(Database: Constructor, call: string, listener: ConnectionListener): Constructor {
  hearClosing(Database.prototype as object, 'close', listener)
  const construct = (_: unknown, values: unknown[], newTarget: Constructor): object => {
    const startedAt = now()
    const connection = Reflect.construct(Database, values, newTarget === proxy ? Database : newTarget)
    listener.opened({ call, connection, startedAt })
    return connection
  }
  const proxy: Constructor = new Proxy(Database, {
    construct: construct as ProxyHandler<Constructor>['construct'],
    apply: (target, _, values) => construct(target, values, Database),
  })
  return proxy
}

/** Call it before the job is imported. Node's own SQLite warns when it is loaded, so only a job that names it gets that. */
export function listenForConnections(listener: ConnectionListener, usesNodeSqlite: boolean): void {
  const connect = Socket.prototype.connect as Method
  Socket.prototype.connect = function (this: Socket, ...values: unknown[]) {
    const ready = new Promise<void>((resolve) => this.once('connect', resolve).once('close', () => resolve()))
    listener.opened({ call: 'net.connect', connection: this, startedAt: now(), ready })
    return connect.apply(this, values) as Socket
  }
  for (const name of ['end', 'destroy']) hearClosing(Socket.prototype, name, listener)

  const loader = Module.prototype as unknown as { load(this: Module, path: string): void }
  const { load } = loader
  loader.load = function (path) {
    load.call(this, path)
    if (/better-sqlite3[\\/]lib[\\/]index\.js$/.test(path))
      this.exports = heard(this.exports, 'better-sqlite3', listener)
  }
  if (!usesNodeSqlite) return
  const sqlite = process.getBuiltinModule('node:sqlite') as { DatabaseSync: Constructor } | undefined
  if (sqlite) sqlite.DatabaseSync = heard(sqlite.DatabaseSync, 'node:sqlite', listener)
  syncBuiltinESMExports()
}
