import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { archives } from './archives.js';
import { bundles } from './bundles.js';
import { cpu } from './lambda-cpu.js';
import { library } from './library.js';
import { limits } from './limits.js';
import { pipelineLimits } from './pipeline-limits.js';
import { records } from './records.js';
import { requests } from './requests.js';
import { framing, scale } from './scale.js';
import { shapes } from './shapes.js';
import { rejects, throughput } from './throughput.js';

const SECTIONS = {
  throughput,
  rejects,
  library,
  cpu,
  shapes,
  records,
  framing,
  bundles,
  requests,
  scale,
  limits,
  archives,
  'pipeline-limits': pipelineLimits,
};

const command = new Command('npm run bench --')
  .description('Measures the built package on the Node that runs this. Exits 1 if a target is missed.')
  .addArgument(new Argument('[sections...]', 'what to measure (default: all)').choices(Object.keys(SECTIONS)))
  .option('--policies <file>', 'gzipped NDJSON of IAM policies, as a second workload')
  .option('--only <pattern>', 'of the awkward shapes, only those whose name matches')
  .option('--earlier <folder>', 'a built clone of another commit, to race on plain NDJSON')
  .option('--chart <file>', 'draw the throughput there, as SVG')
  .parse();

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (command.args.length > 0 && !command.args.includes(name)) continue;
  console.log(`\n${name}`);
  await section(command.opts());
}
