import { c, defineFeed, definePipeline } from 'oneshape';

/** Rejects the records whose `n` is no integer. */
export const items = defineFeed({ name: 'items', record: c.object({ n: c.int() }) });

/** The same feed, fixed to take those too. */
export const lenientItems = defineFeed({ name: 'items', record: c.object({ n: c.number() }) });

/** Packing keeps a test of many records to a few requests. */
export function packed(feed: Parameters<typeof definePipeline>[0]['feeds'][number]) {
  return definePipeline({ feeds: [feed], subscriptions: { clean: { pack: true } } });
}

export function range(count: number) {
  return Array.from({ length: count }, (_, index) => index);
}

export function ndjson(records: unknown[]) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

/** Records numbered from 0, in which `n` is off by a half wherever `isBad` says. */
export function numbered(count: number, isBad: (n: number) => boolean = () => false) {
  return ndjson(range(count).map((n) => ({ n: isBad(n) ? n + 0.5 : n })));
}

export function sortedNumbers(events: { data: Record<string, unknown> }[]) {
  return events.map(({ data }) => Math.floor(data.n as number)).sort((one, other) => one - other);
}
