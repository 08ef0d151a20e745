// Prints the milliseconds that DuckDB takes to read a CSV into a table, on all cores. Its start-up is left out.
import { DuckDBInstance } from '@duckdb/node-api'

const db = await (await DuckDBInstance.create(':memory:')).connect()
const start = performance.now()
await db.run('CREATE TABLE orders AS FROM read_csv($1)', [process.argv[2]])
console.log(performance.now() - start)
