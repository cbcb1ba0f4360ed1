import { c, defineFeed } from 'oneshape';
import { errorReply, isS3 } from './support/proxy.js';
import { useRigs } from './support/rig.js';

const createRig = useRigs();
const stock = defineFeed({ name: 'stock', record: c.object({ unit: c.lookup('units.json', c.string()) }) });
const RECORD = '{"unit":1}';

test('a drop keeps the table that intake saw, and the next drop gets the new one', async () => {
  const rig = await createRig(stock, { dropPrefix: 'in/' });
  await rig.upload('in/lookups/units.json', '{"1":"old"}');
  await rig.succeed('intake', await rig.upload('in/stock/a.json', RECORD));
  await rig.upload('in/lookups/units.json', '{"1":"new"}');
  await rig.succeed('normalize', ...rig.takeParts());
  await rig.ingest('in/stock/b.json', RECORD);
  expect(rig.events().map(({ data }) => data.unit)).toEqual(['old', 'new']);
});

test('an unchanged table is fetched once by each function, and copied once for all', async () => {
  const rig = await createRig(stock);
  const count = (operation: string) =>
    rig.requests.filter((request) => isS3(request, operation, 'lookups/')).length;
  await rig.upload('lookups/units.json', '{"1":"kg"}');
  await rig.ingest('stock/a.json', RECORD);
  await rig.ingest('stock/b.json', RECORD);
  expect(count('GetObject')).toBe(2);
  rig.deploy(stock);
  await rig.ingest('stock/c.json', RECORD);
  expect(count('PutObject')).toBe(1);
});

test.each([
  ['missing', undefined, /units\.json is missing/],
  ['broken', '{"1":', /units\.json is damaged/],
  ['unfit', '[1, 2]', /units\.json/],
  ['archived', '{"1":"kg"}', /units\.json was archived/],
])('a %s table rejects the drop, which can be replayed', async (problem, text, message) => {
  const rig = await createRig(stock);
  if (text) await rig.upload('lookups/units.json', text);
  rig.intercept = async (request, forward) =>
    problem === 'archived' && isS3(request, 'GetObject', 'lookups/')
      ? errorReply(request, 403, 'InvalidObjectState')
      : forward();
  const receipt = await rig.ingest('stock/a.json', RECORD + RECORD);
  expect(await rig.rejects(receipt)).toMatchObject([
    { issues: [{ code: 'lookup', message: expect.stringMatching(message) }] },
  ]);

  rig.intercept = undefined;
  await rig.upload('lookups/units.json', '{"1":"kg"}');
  expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', clean: 2 });
});

test('records are rejected if a deploy since intake needs a table that was not pinned', async () => {
  const rig = await createRig(defineFeed({ name: 'stock', record: c.json() }));
  await rig.succeed('intake', await rig.upload('stock/a.json', RECORD));
  rig.deploy(stock);
  await rig.succeed('normalize', ...rig.takeParts());
  expect(await rig.rejects(await rig.receipt('stock/a.json'))).toMatchObject([
    { raw: RECORD, issues: [{ code: 'lookup' }] },
  ]);
});
