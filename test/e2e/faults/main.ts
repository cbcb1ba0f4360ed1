// The long form of the fault test: npm run faults -- [--seed N] [--records N] [--faults N]
import { parseArgs } from 'node:util';
import { runTrial } from './trial.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    records: { type: 'string', default: '60000' },
    faults: { type: 'string', default: '2000' },
  },
});
const options = { seed: Number(values.seed), records: Number(values.records), faults: Number(values.faults) };
if (!Object.values(options).every((value) => Number.isSafeInteger(value) && value >= 0)) {
  console.error('--seed, --records and --faults each take a whole number.');
  process.exit(2);
}

const started = performance.now();
const { injected, ...counts } = await runTrial(options);
const faults = Object.values(injected).reduce((sum, count) => sum + count, 0);
const seconds = Math.round((performance.now() - started) / 1000);

console.table(injected);
console.table({ ...options, faults, ...counts, seconds });
if (faults >= options.faults) {
  console.log('Every record was delivered or rejected, and counted once.');
} else {
  console.error(`The drops gave room for only ${faults} faults. Give more --records, or fewer --faults.`);
  process.exitCode = 1;
}
