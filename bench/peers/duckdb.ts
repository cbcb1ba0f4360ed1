/** The orders, converted by DuckDB on one thread: `LIBRARY FILE`, where the first is the path of `@duckdb/node-api`. */
import { createRequire } from 'node:module';

interface DuckDb {
  DuckDBInstance: {
    create(
      path: string,
      settings: object,
    ): Promise<{ connect(): Promise<{ run(sql: string): Promise<unknown> }> }>;
  };
}

const [library, file] = process.argv.slice(2) as [string, string];
const { DuckDBInstance } = createRequire(import.meta.url)(library) as DuckDb;

// The normalization of orders-feed.ts, for just the spellings that the generator writes.
const QUERY = `
  SELECT
    id,
    CASE WHEN starts_with(customer, '"')
      THEN {id: customer->>'$', name: NULL::VARCHAR}
      ELSE from_json(customer, '{"id":"VARCHAR","name":"VARCHAR"}') END AS customer,
    strftime(CASE
      WHEN starts_with(placedAt, '/') THEN epoch_ms(placedAt[7:-3]::BIGINT)
      WHEN contains(placedAt, 'T') THEN placedAt::TIMESTAMPTZ::TIMESTAMP
      ELSE epoch_ms(placedAt::BIGINT * 1000) END, '%Y-%m-%dT%H:%M:%S.%gZ') AS placedAt,
    paid,
    CASE WHEN starts_with(tags, '[') THEN from_json(tags, '["VARCHAR"]')
      WHEN tags::VARCHAR = '""' THEN [] ELSE string_split(tags->>'$', ',') END AS tags,
    note,
    list_transform(
      from_json(CASE WHEN starts_with(lines, '[') THEN lines::VARCHAR ELSE '[' || lines || ']' END,
        '[{"sku":"VARCHAR","qty":"INTEGER","price":"DECIMAL(18,2)"}]'),
      lambda line: {sku: line.sku, qty: line.qty, price: line.price::VARCHAR}) AS lines,
    CASE payment.kind WHEN 'card' THEN to_json({kind: 'card', last4: payment.last4})
      ELSE to_json({kind: 'invoice', days: payment.days}) END AS payment
  FROM read_json('${file.replaceAll("'", "''")}', format = 'newline_delimited', columns = {
    id: 'BIGINT', customer: 'JSON', placedAt: 'VARCHAR', paid: 'BOOLEAN', tags: 'JSON', note: 'VARCHAR',
    lines: 'JSON', payment: 'STRUCT(kind VARCHAR, last4 VARCHAR, days INTEGER)'})`;

const settings = { threads: '1', autoinstall_known_extensions: 'false' };
const connection = await (await DuckDBInstance.create(':memory:', settings)).connect();
await connection.run(
  `SET TimeZone = 'UTC'; COPY (${QUERY}) TO '/dev/stdout' (FORMAT json, USE_TMP_FILE false)`,
);
