import { S3Client } from '@aws-sdk/client-s3';
import { Bucket } from '../../functions/aws/bucket.js';
import { s3Settings } from '../../functions/aws/client-settings.js';
import type { Pass } from '../../functions/pass.js';
import { sumIfComplete, writeMarker } from '../../functions/state/markers.js';
import { mergeOutcomes } from '../../functions/state/outcome.js';
import { items, range } from './support/items.js';
import { useRigs } from './support/rig.js';

const createRig = useRigs();

test('with many parts, only the last to finish sums them all, and none lists more than 100 markers', async () => {
  const rig = await createRig(items);
  const state = new Bucket(new S3Client(s3Settings({})), rig.state.name);
  const partCount = 205;
  const run = { drop: { id: 'drop' }, id: 'run', partCount } as Pass;
  const listed: number[] = [];
  rig.intercept = async (request, forward) => {
    const reply = await forward();
    if (request.operation === 'ListObjectsV2') listed.push(reply.body.toString().split('<Key>').length - 1);
    return reply;
  };

  const sums = [];
  for (const part of range(partCount).map((turn) => (turn * 37 + 204) % partCount)) {
    const outcome = { ...mergeOutcomes([]), clean: part, rejected: 1, rejectFiles: [`file ${part}`] };
    await writeMarker(state, run, part, { format: 1, outcome, published: { spans: [], fingerprint: 0 } });
    sums.push(await sumIfComplete(state, run, part, outcome));
  }

  expect(sums.pop()).toMatchObject({
    clean: (204 * 205) / 2,
    rejected: 205,
    rejectFiles: range(partCount).map((part) => `file ${part}`),
  });
  expect(new Set(sums)).toEqual(new Set([undefined]));
  expect(Math.max(...listed)).toBe(100);
  // A write, a listing and a read for each part, and the same for each of the three groups.
  expect(rig.requests).toHaveLength(3 * (partCount + 3));
});
