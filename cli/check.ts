import { diffLines } from 'diff';
import { loadConfig } from '../infra/config-loader.js';
import { lookupsBeside } from '../infra/lookup-files.js';
import { checkExamples, type ExampleFailure } from '../shared/engine/examples.js';
import { chooseFeed } from './choose-feed.js';
import { pretty } from './pretty.js';
import { counted, paint, printable, say } from './terminal.js';
import { warningsFor } from './warnings/warnings.js';

/** Runs the feeds' examples, and shows a diff for each that fails. A warning does not fail the check. */
export function check(options: { config: string; feed?: string }): void {
  const { pipeline, path } = loadConfig(options.config);
  for (const feed of options.feed === undefined ? pipeline.feeds : [chooseFeed(pipeline, options.feed)]) {
    for (const warning of warningsFor(feed, pipeline))
      say(`${feed.name}: ${paint('yellow', 'warning:')} ${printable(warning)}`);
    const failures = checkExamples(feed, lookupsBeside(path));
    const total = feed.examples.length;
    for (const failure of failures) showFailure(feed.name, failure);
    if (failures.length > 0) process.exitCode = 1;
    const verdict = `${total - failures.length} of ${counted(total, 'example')} passed`;
    say(
      `${feed.name}: ${total === 0 ? paint('yellow', 'no examples to run') : paint(failures.length > 0 ? 'red' : 'green', verdict)}`,
    );
  }
}

function showFailure(feed: string, { name, expected, actual }: ExampleFailure): void {
  say(
    `${paint('bold', `${feed}, ${printable(name)}`)}: ${paint('red', '- expected')} ${paint('green', '+ actual')}`,
  );
  for (const { value, added, removed } of diffLines(spread(expected), spread(actual))) {
    for (const line of value.slice(0, -1).split('\n')) {
      say(
        paint(
          added ? 'green' : removed ? 'red' : 'dim',
          `${added ? '+' : removed ? '-' : ' '} ${printable(line)}`,
        ),
      );
    }
  }
}

/** Records take several lines, so that the diff points at the field. */
function spread(text: string): string {
  const lines = text === '' ? [] : text.split('\n');
  return lines.map((line) => `${/^[[{]/.test(line) ? pretty(line) : line}\n`).join('');
}
