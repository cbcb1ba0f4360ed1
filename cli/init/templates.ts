// The text of a new project's files. Users' text reaches it only through `literal`, or as `infer` printed it.
import { KEY_STYLES, wordsOf } from '../../shared/fields/key-styles.js';
import type { FeedSource } from '../infer/print.js';
import { USUAL_IGNORE } from '../input-files.js';
import { printable } from '../terminal.js';
import type { SampleCounts } from './feeds.js';

export const CONFIG = 'oneshape.config.ts';

export const STARTER_SAMPLE = `{"id": 1, "placedAt": "2024-03-05T06:07:00Z", "tags": ["gift", "rush"]}
{"id": "2", "placedAt": "2024-03-05T08:30:00+01:00", "tags": "gift"}
`;

interface Project {
  folderName: string;
  subscription: string;
  /** Whether the config exports the type `Feeds`. */
  hasFeedsType: boolean;
  samples: SampleCounts[];
}

export function configSource(feeds: FeedSource[]): string {
  const imports = new Set([...feeds.flatMap((feed) => feed.imports), 'definePipeline']);
  const sources = feeds.map(
    (feed) => `${feed.declarations.join('\n\n')}

      ${feed.heading}
      export const ${feed.variable} = ${feed.expression};`,
  );
  return `import { ${[...imports].join(', ')} } from 'oneshape';

    ${sources.join('\n\n')}

    /** The feeds whose records the consumer gets. */
    export type Feeds = ${feeds.map(({ variable }) => `typeof ${variable}`).join(' | ')};

    export default definePipeline({
      feeds: [${feeds.map(({ variable }) => variable).join(', ')}],
      // Each subscription is a queue. This one gets the records of every feed.
      subscriptions: { clean: {} },
      // Files that are no drops. They get no receipt, reject or alarm.
      ignore: ${literal(USUAL_IGNORE)},
    });`;
}

/** All but the config and `package.json`, by path. They work in an ES module package and in a CommonJS one. */
export function projectFiles(project: Project): Record<string, string> {
  return {
    'app.ts': appSource(project),
    'consumer.ts': consumerSource(project),
    'oneshape.test.ts': testSource(project),
    'cdk.json': json({
      app: 'npx tsx app.ts',
      outputsFile: 'cdk-outputs.json',
      context: { 'cli-telemetry': false },
    }),
    'jest.config.cjs': `module.exports = {
      testMatch: ['**/*.test.ts'],
      transform: { '\\\\.ts$': ['@swc/jest', { module: { type: 'commonjs' } }] },
    };`,
    'tsconfig.json': json({
      compilerOptions: {
        target: 'es2023',
        module: 'preserve',
        types: ['node', 'jest'],
        strict: true,
        skipLibCheck: true,
        noEmit: true,
      },
      exclude: ['node_modules', 'cdk.out'],
    }),
    '.gitignore': 'node_modules/\ncdk.out/\ncdk-outputs.json\n.oneshape/\n',
  };
}

function appSource({ folderName, subscription }: Project): string {
  const name = KEY_STYLES.PascalCase(wordsOf(folderName.replace(/[^A-Za-z\d]+/g, ' '))).slice(0, 64);
  return `import { App, Duration, Stack } from 'aws-cdk-lib';
    import { Runtime } from 'aws-cdk-lib/aws-lambda';
    import { NodejsFunction } from 'aws-cdk-lib/aws-lambda-nodejs';
    import { OneshapePipeline } from 'oneshape/cdk';

    const stack = new Stack(new App(), ${literal(/^[A-Z]/.test(name) ? name : `Oneshape${name}`)});
    const pipeline = new OneshapePipeline(stack, 'Pipeline', { config: ${literal(CONFIG)} });

    const consumer = new NodejsFunction(stack, 'Consumer', {
      entry: 'consumer.ts',
      runtime: Runtime.NODEJS_24_X,
      timeout: Duration.seconds(30),
    });
    // Without a cap, a large drop could use up the account's Lambda quota.
    pipeline.subscription(${literal(subscription)}).addConsumer(consumer, { maxConcurrency: 10 });`;
}

function consumerSource({ subscription, hasFeedsType }: Project): string {
  return `import { createConsumer } from 'oneshape/consumer';
    ${hasFeedsType ? "import type { Feeds } from './oneshape.config';" : ''}

    /** Gets each record of the subscription "${subscription}". If it throws, that record's message comes again. */
    export const handler = createConsumer${hasFeedsType ? '<Feeds>' : ''}(async (record, event) => {
      // A record can arrive twice, with the same \`event.id\`: store your results under that key.
      console.log(JSON.stringify({ id: event.id, type: event.type, record }));
    });`;
}

function testSource({ samples }: Project): string {
  const feedsTest = `
    // What each feed made of its samples when it was inferred.
    test.each(${literal(samples)})('$feed converts $path', async ({ feed, path, key, clean, rejected }) => {
      const results = [];
      const definition = pipeline.feeds.find(({ name }) => name === feed)!;
      for await (const result of read(definition, readFileSync(path), { key })) results.push(result);

      expect(results.filter(({ ok }) => !ok)).toHaveLength(rejected);
      expect(results.filter(({ ok }) => ok)).toHaveLength(clean);
    });`;
  const feedsImports = `import { readFileSync } from 'node:fs';
    import { read } from 'oneshape';
    import pipeline from './oneshape.config';`;
  return `${samples.length > 0 ? feedsImports : ''}
    import { handler } from './consumer';
    ${samples.length > 0 ? feedsTest : ''}

    test('the consumer takes a record, and hands back a message that it cannot read', async () => {
      for (const level of ['log', 'error'] as const) jest.spyOn(console, level).mockImplementation();
      const event = { specversion: '1.0', id: 'one', data: { id: 7 } };
      const Records = [
        { messageId: 'good', body: JSON.stringify(event) },
        { messageId: 'bad', body: '{' },
      ];

      expect(await handler({ Records })).toEqual({ batchItemFailures: [{ itemIdentifier: 'bad' }] });
    });`;
}

function literal(value: unknown): string {
  return printable(JSON.stringify(value));
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
