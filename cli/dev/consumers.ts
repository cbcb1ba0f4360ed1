import { MAX_RECEIVES } from '../../functions/settings.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { quote } from '../../shared/json/raw.js';
import { suggest } from '../../shared/option-checks.js';
import { bundleConsumer, type ConsumerBundle } from '../local/consumer-bundle.js';
import { moveMessages } from '../local/queues.js';
import type { LocalStack } from '../local/stack.js';
import { readDepth } from '../operate/queues.js';
import { counted, paint, printable, say } from '../terminal.js';
import { Watcher } from './watcher.js';

/** One `--consumer`: a user's handler on a subscription's queue. */
export class Consumer {
  private readonly source: Watcher<ConsumerBundle>;

  /** Throws if the subscription or the module is wrong, before any stack is started. */
  constructor(
    readonly subscription: string,
    private readonly file: string,
    { subscriptions }: Pipeline,
  ) {
    const names = Object.keys(subscriptions);
    if (!names.includes(subscription))
      throw new Error(
        `The config has no subscription ${quote(subscription)}. ${suggest(subscription, names)}`,
      );
    this.source = new Watcher(() => bundleConsumer(file));
  }

  start(stack: LocalStack): Promise<void> {
    return stack.consume(this.subscription, this.source.current.code, (line) =>
      say(`${paint('green', `${this.subscription}:`)} ${printable(line)}`),
    );
  }

  /** After each edit, the new code also gets the messages that the old code gave up on. */
  watch(stack: LocalStack): void {
    const { queueUrl, deadLetterQueueUrl } = stack.deployment.subscriptions[this.subscription]!;
    this.source.start(async () => {
      await this.start(stack);
      const moved = await moveMessages(stack.sqs, deadLetterQueueUrl!, queueUrl);
      const again = moved > 0 ? ` It gets ${counted(moved, 'failed message')} again.` : '';
      say(paint('green', `Reloaded ${printable(this.file)}.${again}`));
    });
  }

  stop(): Promise<void> {
    return this.source.stop();
  }

  /** Says whether it took every message, and fails the command if not. */
  async showOutcome({ sqs, deployment }: LocalStack): Promise<void> {
    const { deadLetters } = await readDepth(sqs, deployment.subscriptions[this.subscription]!);
    const name = `The consumer of ${this.subscription}`;
    if (!deadLetters) return say(`${name} took every message.`);
    process.exitCode = 1;
    say(
      paint(
        'red',
        `${name} failed ${MAX_RECEIVES} times on ${counted(deadLetters, 'message')}, as shown above.`,
      ),
    );
  }
}
