/** What people write by hand: `<lines | array | tuned-array> <orders | policies> FILE`. Output is batched, as ours is. */
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { z } from 'zod';
import { order } from './orders-zod.js';
import { policy } from './policies-zod.js';

const [layout, workload, file] = process.argv.slice(2) as [string, string, string];
const schema = z.compile(workload === 'orders' ? order : policy, { strict: true });
let pending = '';

function convert(value: unknown): void {
  const result = schema.safeParse(value);
  if (result.success) pending += `${JSON.stringify(result.data)}\n`;
  else process.exitCode = 1;
}

function flush(): boolean {
  const hasRoom = process.stdout.write(pending);
  pending = '';
  return hasRoom;
}

if (layout === 'lines') {
  // Splitting chunks by hand is faster than readline.
  let rest = '';
  for await (const chunk of createReadStream(file, 'utf8')) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop()!;
    for (const line of lines) convert(JSON.parse(line));
    if (!flush()) await once(process.stdout, 'drain');
  }
} else {
  const { streamArray } = await import('stream-json/streamers/stream-array.js');
  const options = layout === 'tuned-array' ? { streamValues: false } : {};
  const items = createReadStream(file).pipe(streamArray.withParserAsStream(options));
  items.on('data', ({ value }: { value: unknown }) => {
    convert(value);
    if (pending.length > 65_536) flush();
  });
  await once(items, 'end');
  flush();
}
