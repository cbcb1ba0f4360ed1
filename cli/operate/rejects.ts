import { readRejects } from '../../functions/state/rejects.js';
import { print, printJson } from '../output.js';
import { RejectReport } from '../reject-report.js';
import { say } from '../terminal.js';
import { receiptsWithRejects, watchedPrefix } from './selection.js';
import { withTarget, type TargetOptions } from './target.js';

export interface RejectsOptions extends TargetOptions {
  json?: boolean;
}

export function rejects(prefix: string, options: RejectsOptions): Promise<void> {
  return withTarget(options, async ({ deployment, state }) => {
    const report = new RejectReport({ shown: 0, write: (line) => void print(line) });
    for await (const receipt of receiptsWithRejects(state, watchedPrefix(deployment, prefix))) {
      process.exitCode = 1;
      for await (const reject of readRejects(state, receipt)) {
        if (options.json) await printJson(reject);
        else report.add(reject);
      }
    }
    report.finish();
    if (!process.exitCode) say('No rejects.');
  });
}
