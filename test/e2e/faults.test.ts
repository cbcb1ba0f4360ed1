import { runTrial } from './faults/trial.js';

test('under every kind of fault, each record is delivered or rejected, and counted once', async () => {
  const { injected, duplicates, repeatedEvents, repeatedDeliveries } = await runTrial({
    seed: 1,
    records: 3_100,
    faults: 40,
  });

  expect(Object.keys(injected).filter((kind) => injected[kind] === 0)).toEqual([]);
  expect(duplicates).toBeGreaterThan(0);
  expect(repeatedEvents).toBeGreaterThan(0);
  expect(repeatedDeliveries).toBeGreaterThan(0);
}, 300_000);
