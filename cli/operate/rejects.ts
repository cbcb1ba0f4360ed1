import { statSync } from 'node:fs';
import { readRejects } from '../../functions/state/rejects.js';
import type { Deployment } from '../../infra/outputs.js';
import { DEPLOYED_OUTPUTS, LOCAL_OUTPUTS } from '../commands/outputs-options.js';
import { print, printJson } from '../output.js';
import { RejectReport } from '../reject-report.js';
import type { Report } from '../report/report.js';
import { printable, say } from '../terminal.js';
import { watchedPrefix } from './prefix.js';
import { RejectingDrops } from './rejecting-drops.js';
import { withTarget, type TargetOptions } from './target.js';

export interface RejectsOptions extends TargetOptions {
  config: string;
  all?: boolean;
  json?: boolean;
  report?: string;
}

export function rejects(prefix: string, options: RejectsOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const page = await openPage(target.deployment, options);
    const summary = new RejectReport({ shown: 0, write: (line) => void print(line) });
    const drops = new RejectingDrops(target, watched, options.all);
    for await (const receipt of drops) {
      process.exitCode = 1;
      const findings = page?.of(receipt.feed);
      findings?.addReceipt(receipt);
      for await (const reject of readRejects(target.state, receipt)) {
        findings?.addReject(reject);
        if (options.json) await printJson(reject);
        else summary.add(reject);
      }
    }
    summary.finish();
    if (!process.exitCode) say('No rejects.');
    await drops.explain();
    page?.close(`It covers only the drops that have rejects${watched && `, under ${watched}`}.`);
  });
}

/** A page shows raw text only for the feeds that it is given, and only the deployed ones can vouch for it. */
async function openPage(
  deployment: Deployment,
  { report, config, outputs }: RejectsOptions,
): Promise<Report | undefined> {
  if (report === undefined) return undefined;
  const pipeline = (await import('./deployed-config.js')).loadIfDeployed(deployment, config);
  if (!pipeline)
    say(
      `The report leaves out raw text: ${printable(config)} is not the deployed config, so it cannot show that nothing is redacted. Give --config the deployed one.`,
    );
  const taken = [config, ...(outputs === undefined ? [LOCAL_OUTPUTS, DEPLOYED_OUTPUTS] : [outputs])].map(
    (path) => ({
      path,
      stats: statSync(path, { throwIfNoEntry: false }),
    }),
  );
  return new (await import('../report/report.js')).Report(report, pipeline?.feeds ?? [], taken);
}
