import { readFileSync } from 'node:fs';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { zipOf } from '../../../harness/zip.js';
import { ndjson, numbered, range, sortedNumbers } from '../../functions/support/items.js';
import { errorReply, isS3, type Reply } from '../../functions/support/proxy.js';
import { put } from '../support/stack.js';
import { useOperator } from './operator.js';

const pipeline = (n: string) => `
  const record = c.object({ n: ${n}, note: c.string().optional(), sizes: c.map(c.int()).optional() });
  const items = defineFeed({ name: 'items', record });
  const once = defineFeed({ name: 'once', record, duplicates: 'skip', maxRejects: 1 });
  const cards = defineFeed({ name: 'cards', record: c.object({ n: c.int(), pin: c.redacted() }) });
  export default definePipeline({
    feeds: [items, once, cards],
    ignore: ['**/*.filepart'],
    subscriptions: { clean: { pack: true }, other: { pack: true } },
  });`;

const operator = useOperator(pipeline('c.int()'));
const { oneshape, json, source, delivered, receiptOf, drop } = operator;
afterEach(() => Promise.all([delivered(), delivered('other')]));

const remove = (Key: string) =>
  operator.stack.s3.send(new DeleteObjectCommand({ Bucket: operator.stack.deployment.dropBucket, Key }));
const xml = (text: string): Reply => ({ status: 200, headers: {}, body: Buffer.from(text) });
const isListing = (request, folder: string) => request.query?.prefix?.startsWith(folder);

describe('status', () => {
  test('under a prefix, shows each upload with its receipt or why it has none', async () => {
    await drop('in/once/seen/a b+é.json', '{"n":1}\n{"n":"x"}');
    await drop('in/once/seen/again.json', '{"n":1}\n{"n":"x"}');
    await drop('in/once/seen/b.json.filepart', '{"n":');
    await operator.unannounced(() => put(operator.stack, 'in/once/seen/lost.json', '{"n":2}'));
    await drop('in/once/unseen.json', '{"n":3}');

    const [{ drops }] = await json('status', 'in/once/seen/');
    expect(drops.toSorted((one, other) => one.key.localeCompare(other.key))).toMatchObject([
      { key: 'in/once/seen/a b+é.json', status: 'partial', receipt: { clean: 1, rejected: 1 } },
      { status: 'duplicate', receipt: { duplicateOf: { key: 'in/once/seen/a b+é.json' } } },
      { status: 'ignored', receipt: null, reason: expect.stringContaining('`ignore`') },
      { status: 'waiting', receipt: null, reason: expect.stringContaining('backfill') },
    ]);
    const duplicate = /duplicate +0 +0 +s3:\S*again.json +The same as s3:\S*a%20b/;
    expect(await oneshape('status', 'in/once/seen/')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(duplicate),
    });
    expect((await oneshape('status')).stdout).toMatch(duplicate);
    expect((await oneshape('backfill', 'in/once/seen/')).stderr).toMatch(
      /Queued 1 drop; 2 drops done.*1 object ignored/,
    );
    expect(await json('status', 'in/once/seen/lost.json')).toMatchObject([{ drops: [{ status: 'clean' }] }]);
  });

  test('shows every version of a key, over the pages of the listing', async () => {
    const version = (id: string, day: number) =>
      `<Version><Key>in/items/v.json</Key><VersionId>${id}</VersionId><ETag>"e"</ETag><LastModified>2020-01-0${day}T00:00:00.000Z</LastModified></Version>`;
    const more =
      '<IsTruncated>true</IsTruncated><NextKeyMarker>k</NextKeyMarker><NextVersionIdMarker>v2</NextVersionIdMarker>';
    operator.onCommandRequest = async (request, forward) => {
      if (!isListing(request, 'in/')) return forward();
      const page =
        request['query']['version-id-marker'] === 'v2' ? version('v1', 1) : more + version('v2', 2);
      return xml(`<ListVersionsResult><KeyMarker/>${page}</ListVersionsResult>`);
    };
    expect(await json('status', 'in/items/v.json')).toMatchObject([
      { drops: ['v2', 'v1'].map((versionId) => ({ versionId, status: 'not_taken_in' })) },
    ]);
  });

  test('of one key makes at most 20 requests, with 100,000 receipts', async () => {
    await drop('in/items/one.json', '{"n":1}');
    await operator.unannounced(() => put(operator.stack, 'in/items/none.json', '{"n":1}'));
    operator.onCommandRequest = async (request, forward) => {
      if (!isListing(request, 'receipts/')) return forward();
      const page = Number(request['query']['continuation-token'] ?? 0) + 1;
      const keys = range(1_000).map(
        (n) =>
          `<Contents><Key>receipts/${page}-${n}.json</Key><ETag>"e"</ETag><LastModified>2020-01-01T00:00:00.000Z</LastModified></Contents>`,
      );
      const next = page < 100 ? `<NextContinuationToken>${page}</NextContinuationToken>` : '';
      return xml(`<ListBucketResult>${keys.join('')}${next}</ListBucketResult>`);
    };
    for (const [key, status] of [
      ['one', 'clean'],
      ['none', 'waiting'],
    ]) {
      const before = operator.requests.length;
      expect(await json('status', `in/items/${key}.json`)).toMatchObject([{ drops: [{ status }] }]);
      expect(operator.requests.length - before).toBeLessThanOrEqual(20);
    }
  });

  test('lists the receipts once, in parallel', async () => {
    const prefixes: string[] = [];
    let release: () => void;
    const allAsked = new Promise<void>((resolve) => (release = resolve));
    operator.onCommandRequest = async (request, forward) => {
      if (!isListing(request, 'receipts/')) return forward();
      // None is answered until all have been asked for.
      if (prefixes.push(request['query'].prefix) === 16) release();
      return allAsked.then(() => forward());
    };
    expect((await json('status'))[0].recent).not.toEqual([]);
    expect(prefixes.sort()).toEqual(range(16).map((digit) => `receipts/${digit.toString(16)}`));
  });

  test('shows a queue that it may not read as unknown, and the rest as ever', async () => {
    const { queueUrl } = operator.stack.deployment.subscriptions.other;
    operator.onCommandRequest = async (request, forward) =>
      queueUrl.endsWith(`/${request['queueName']}`) ? errorReply(request, 403, 'AccessDenied') : forward();
    expect(await oneshape('status')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/subscription clean +0 +0 +0\n +subscription other +unknown +unknown +0/),
    });
    expect((await json('status'))[0].queues.subscriptions.other).toMatchObject({
      waiting: null,
      unknown: expect.any(String),
    });
  });
});

test.each([
  [['status'], 1],
  [['resend'], 1],
  [['dismiss'], 1],
  [['erase', '--yes'], 1],
  [['rejects'], 0],
  [['replay'], 0],
  [['backfill'], 0],
])('%j says that a prefix matches nothing', async ([name, ...args], code) => {
  expect(await oneshape(name, 'in/itmes/', ...args)).toMatchObject({
    code,
    stderr: expect.stringContaining('No drop matches the prefix "in/itmes/"'),
  });
});

describe('rejects', () => {
  test('names the member of an archive', async () => {
    const members = [
      { name: 'a.json', content: '{"n":1}' },
      { name: 'b.json', content: '{"n":2}\n{"n":"x"}' },
      { name: 'c.filepart', content: '{"n":3}' },
    ];
    await drop('in/items/both.zip', zipOf(members));
    expect(await json('rejects', 'in/items/both')).toMatchObject([{ member: 'b.json', line: 2 }]);
    expect((await oneshape('rejects', 'in/items/both')).stdout).toContain('both.zip!b.json:2:1');
    expect((await oneshape('replay', 'in/items/both', '--dry-run')).stderr).toContain(
      '0 records to publish, 1 reject left',
    );
  });

  test('--report shows raw text only where the deployed config shows that nothing is redacted', async () => {
    await drop('in/items/shown.json', '{"n":"<b>plain-value"}');
    await drop('in/cards/a.json', '{"n":"hidden-value","pin":"hidden-pin"}\n{"n":1,"pin":"hidden-pin",\n');
    const report = async (...args: string[]) => {
      const { code, stderr } = await oneshape('rejects', '--report', operator.file('page.html'), ...args);
      const page = readFileSync(operator.file('page.html'), 'utf8');
      expect([code, page]).toEqual([1, expect.stringContaining('in/cards/a.json')]);
      expect(page).not.toMatch(/hidden-(value|pin)|<b>plain/);
      return { stderr, showsRaw: page.includes('plain-value') };
    };
    expect(await report()).toEqual({ showsRaw: true, stderr: expect.stringMatching(/^Wrote the report/) });

    const withheld = { showsRaw: false, stderr: expect.stringContaining('leaves out raw text') };
    expect(await report('--config', operator.file('missing.ts'))).toEqual(withheld);
    operator.edit(pipeline('c.int()').replace('c.redacted()', 'c.string()'));
    expect(await report()).toEqual(withheld);
    operator.edit(pipeline('c.int()'));
    for (const taken of [operator.config, operator.outputsFile])
      await expect(oneshape('rejects', '--report', taken)).rejects.toThrow('would overwrite');
  });
});

describe('dismiss', () => {
  test('ends rejects, which only --all brings back', async () => {
    await drop('in/hopeless/README.txt', 'Hello');
    await drop('in/hopeless/kept.txt', 'Hello');
    const key = 'in/hopeless/README.txt';
    const before = await receiptOf(key);
    expect(await oneshape('dismiss', key, '--dry-run')).toEqual({
      code: 0,
      stdout: `${source(key)}\n`,
      stderr: 'Would dismiss 1 reject of 1 drop.\n',
    });
    expect(await receiptOf(key)).toEqual(before);

    expect(await oneshape('dismiss', key)).toMatchObject({
      code: 0,
      stderr: 'Dismissed 1 reject of 1 drop.\n',
    });
    expect(await receiptOf(key)).toEqual({ ...before, dismissedAt: expect.any(String) });
    expect((await oneshape('dismiss', key)).stderr).toBe('Dismissed 0 rejects of 0 drops.\n');
    expect((await oneshape('status', key)).stdout).toContain('rejected, dismissed');
    expect(await json('rejects', 'in/hopeless/')).toMatchObject([{ source: source('in/hopeless/kept.txt') }]);
    expect(await oneshape('rejects', key)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('--all'),
    });
    expect(await oneshape('replay', key)).toMatchObject({ code: 0 });
    expect(await receiptOf(key)).toMatchObject({ revision: 0 });

    expect(await json('rejects', 'in/hopeless/', '--all')).toHaveLength(2);
    expect(await oneshape('replay', key, '--all')).toMatchObject({ code: 1 });
    expect(await receiptOf(key)).toMatchObject({ revision: 1, dismissedAt: expect.any(String) });
  });

  test('keeps what a replay writes at the same moment', async () => {
    const key = 'in/items/raced.json';
    await drop(key, '{"n":"x"}');
    operator.onCommandRequest = async (request, forward) => {
      if (!isS3(request, 'PutObject', 'receipts/')) return forward();
      operator.onCommandRequest = undefined;
      await operator.state.write(request['key'], JSON.stringify({ ...(await receiptOf(key)), revision: 7 }));
      return forward();
    };
    await oneshape('dismiss', key);
    expect(await receiptOf(key)).toMatchObject({ revision: 7, dismissedAt: expect.any(String) });
  });
});

describe('erase', () => {
  const secrets = (word: string) =>
    ndjson([
      { n: 1, [`${word}-name`]: true, sizes: { [`${word}-key`]: '1' } },
      { n: `${word}-value` },
      { n: 2, note: `${word}-big`.repeat(110_000) },
    ]);

  test("leaves none of a drop's text in the state bucket, and keeps its counts and its neighbours", async () => {
    const key = 'in/items/people/ann.json';
    await drop(key, secrets('private'));
    await drop('in/items/people/bob.json', '{"n":"neighbour"}');
    await oneshape('replay', key);
    await oneshape('resend', key);
    // Erasing must not depend on the upload, which its owner may well delete first.
    await remove(key);
    const { read, clean, rejected, deliveries, status } = await receiptOf(key);
    const before = await operator.stored();
    expect(await operator.foldersHolding('private')).toEqual([
      'markers',
      'parts',
      'receipts',
      'records',
      'rejects',
    ]);

    await expect(oneshape('erase', key)).rejects.toThrow('--yes');
    expect(await oneshape('erase', key, '--dry-run', '--yes')).toMatchObject({
      code: 0,
      stdout: `${source(key)}\n`,
    });
    expect(await operator.stored()).toEqual(before);

    expect(await oneshape('erase', key, '--yes')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Erased 1 drop'),
    });
    expect(await operator.foldersHolding('private')).toEqual([]);
    expect(await receiptOf(key)).toMatchObject({ read, clean, rejected, deliveries, status });
    expect(await json('rejects', 'in/items/people/', '--all')).toMatchObject([{ raw: '{"n":"neighbour"}' }]);
  });

  test('no later command stores or sends an erased drop', async () => {
    const key = 'in/items/final.json';
    await drop(key, '{"n":1}\n{"n":"private"}');
    await oneshape('erase', key, '--yes');
    await delivered();
    expect(await oneshape('replay', key, '--all', '--whole')).toMatchObject({ code: 0 });
    expect(await oneshape('backfill', key)).toMatchObject({ code: 0 });
    expect(await oneshape('resend', key)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('1 erased drop'),
    });
    expect((await oneshape('status', key)).stdout).toContain('partial, erased');
    await operator.stack.idle();
    expect([await delivered(), await operator.foldersHolding('private')]).toEqual([[], []]);
  });

  test('takes the samples of a drop with too many rejects, and the parts of a duplicate', async () => {
    await drop('in/once/e/broken.json', '{"n":"private"}\n{"n":"private"}\n{"n":1}');
    await drop('in/once/e/first.json', secrets('private'));
    await drop('in/once/e/second.json', secrets('private'));
    expect((await oneshape('rejects', 'in/once/e/broken')).stdout).toMatch(/2 × n: [^]*too_many_rejects/);
    expect((await oneshape('erase', 'in/once/e/second', '--yes')).stderr).toContain(
      'first.json had the same text',
    );
    expect(await oneshape('erase', 'in/once/e/', '--yes')).toMatchObject({ code: 0 });
    expect(await operator.foldersHolding('private')).toEqual([]);
  });

  test('ends a stuck drop, whose dead letter then stores and sends nothing', async () => {
    const key = 'in/items/halfway.json';
    await operator.dropHalfway(key, `{"n":"private"}\n${numbered(5_000)}{"n":"private"}`);
    await delivered();
    expect((await oneshape('status', key)).stdout).toMatch(/stuck .*1 of 2 parts are done/);
    expect(await oneshape('resend', key)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('it is stuck'),
    });
    expect(await oneshape('erase', key, '--yes')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('never sent'),
    });
    expect(await receiptOf(key)).toMatchObject({ status: 'partial', clean: 4_999 });

    await oneshape('replay');
    await operator.stack.idle();
    expect([await delivered(), await operator.foldersHolding('private')]).toEqual([[], []]);
    expect(await oneshape('status')).toMatchObject({ code: 0 });
  });

  test('deletes old versions too, where the state bucket has been given versioning', async () => {
    const key = 'in/items/versioned.json';
    await drop(key, '{"n":"private"}');
    const { id } = (await receiptOf(key)).drop;
    operator.onCommandRequest = async (request, forward) => {
      const { versions, prefix } = request['query'] ?? {};
      if (versions === undefined || request['bucket'] !== operator.state.name) return forward();
      const keys = [...(await operator.stored()).keys()].filter((key) => key.startsWith(prefix));
      const listed = keys.flatMap((key) =>
        ['new', 'old'].map(
          (id) =>
            `<Version><Key>${key}</Key><VersionId>${id}</VersionId><IsLatest>${id === 'new'}</IsLatest></Version>`,
        ),
      );
      return xml(`<ListVersionsResult><KeyMarker/>${listed.join('')}</ListVersionsResult>`);
    };
    await oneshape('erase', key, '--yes');
    const deleted = operator.requests.filter(
      (request) => isS3(request, 'DeleteObject') && request['key'].includes(id),
    );
    expect(
      deleted.map((request) => `${request['key'].split('/')[0]} ${request['query'].versionId}`).sort(),
    ).toEqual(['markers new', 'markers old', 'receipts old', 'rejects new', 'rejects old']);
  });
});

describe('resend', () => {
  test('sends the published records again under their ids, to the chosen subscriptions', async () => {
    await drop(
      'in/items/again/big.json',
      numbered(5_002, (n) => n === 7),
    );
    await drop('in/items/again/small.json', '{"n":5002}');
    await drop('in/items/not-again.json', '{"n":-1}');
    const ids = (events) => events.map(({ id }) => id).sort();
    const first = (await delivered()).filter(({ data }) => data.n >= 0);
    await delivered('other');
    const receipt = await receiptOf('in/items/again/big.json');
    const before = await operator.stored();

    const dryRun = await oneshape('resend', 'in/items/again/', '--dry-run');
    expect(dryRun.stderr).toBe('Would resend 5,002 published records of 2 drops.\n');
    expect(await operator.stored()).toEqual(before);
    await expect(oneshape('resend', '', '--subscription', 'typo')).rejects.toThrow('one of: clean, other');

    expect(await oneshape('resend', 'in/items/again/', '--subscription', 'other')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('big.json: 5,001 records resent (5,001 to other)'),
    });
    const resent = await delivered('other');
    expect([ids(resent), await delivered()]).toEqual([ids(first), []]);
    expect(new Set(resent.map((event) => event['resend']))).toEqual(new Set([1]));
    expect(await receiptOf('in/items/again/big.json')).toEqual(receipt);

    await oneshape('resend', 'in/items/again/small');
    for (const name of ['clean', 'other']) expect(await delivered(name)).toMatchObject([{ resend: 2 }]);
  });

  test('--since leaves out the drops that finished earlier', async () => {
    await drop('in/items/since/1.json', '{"n":1}');
    await drop('in/items/since/2.json', '{"n":2}');
    await delivered();
    const { finishedAt } = await receiptOf('in/items/since/2.json');
    await oneshape('resend', 'in/items/since/', '--since', finishedAt);
    expect(sortedNumbers(await delivered())).toEqual([2]);
    await oneshape('resend', 'in/items/since/', '--since', '1h');
    expect(sortedNumbers(await delivered())).toEqual([1, 2]);
    for (const vague of ['2026-03-01T09:30', '2026-02-30', 'yesterday'])
      await expect(oneshape('resend', '', '--since', vague)).rejects.toThrow('with its zone');
  });

  test('uses the deployed feed, and says what it could not send', async () => {
    await drop('in/once/fixed/a.json', '{"n":1}\n{"n":200}\n{"n":2.5}');
    await drop('in/once/fixed/copy.json', '{"n":1}\n{"n":200}\n{"n":2.5}');
    await drop('in/once/fixed/gone.json', '{"n":4}');
    await remove('in/once/fixed/gone.json');
    await delivered();
    await operator.deploy(pipeline('c.number({ max: 100 }).map((n) => n * 10)'));

    const { code, stderr } = await oneshape('resend', 'in/once/fixed/');
    expect(code).toBe(1);
    expect(stderr).toContain('Passed over 1 duplicate');
    expect(stderr).toMatch(/a.json: 1 record resent .*1 not sent, which the deployed feed rejects/);
    expect(stderr).toContain('a.json:2:1: rejected record 1');
    expect(stderr).toContain('gone.json: nothing sent. The drop was deleted');
    // The third record was never published, so it is a replay's to send.
    expect(sortedNumbers(await delivered())).toEqual([10]);
  });
});
