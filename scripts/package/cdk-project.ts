import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmInstall, offline, run, tool, work } from './run.js';
import { tarball } from './sources.js';

const FILES = {
  // The template asks for declarations, so what is exported here must have types that can be named.
  'oneshape.config.ts': `
    import { c, convert, defineFeed, definePipeline, read } from 'oneshape';
    export const record = c.object({ id: c.int(), extra: c.json().optional() });
    export const orders = defineFeed({ name: 'orders', record });
    export const convertOrder = (value: unknown) => convert(orders, value);
    export const readOrders = (text: string) => read(orders, text);
    export default definePipeline({ feeds: [orders], subscriptions: { billing: {} } });`,
  'lib/shop-stack.ts': `
    import { Stack, type StackProps } from 'aws-cdk-lib';
    import type { Construct } from 'constructs';
    import { OneshapePipeline } from 'oneshape/cdk';
    export class ShopStack extends Stack {
      constructor(scope: Construct, id: string, props?: StackProps) {
        super(scope, id, props);
        new OneshapePipeline(this, 'Pipeline', { config: 'oneshape.config.ts' });
      }
    }`,
  // An ES module that takes a converter from CommonJS.
  'lib/mixed.mts': `
    import { c } from 'oneshape';
    import { record } from '../oneshape.config.js';
    export const records = c.list(record);`,
  'test/shop.test.ts': `
    import { App } from 'aws-cdk-lib';
    import { Template } from 'aws-cdk-lib/assertions';
    import { convert, defineFeed, ExactNumber, read } from 'oneshape';
    import { decodeMessage } from 'oneshape/consumer';
    import { ShopStack } from '../lib/shop-stack';
    import { orders, record } from '../oneshape.config';

    test('the library converts', async () => {
      expect(convert(orders, { ID: '7' })).toStrictEqual({ ok: true, value: { id: 7, extra: null } });
      const legacy = defineFeed({ name: 'legacy', record, encoding: 'latin1' });
      const { value } = await read(legacy, Buffer.from('{"id":1,"extra":"é"}', 'latin1')).next();
      expect(value).toEqual({ ok: true, value: { id: 1, extra: 'é' } });
    });

    test('the consumer shares its classes', async () => {
      const [event] = await decodeMessage('{"specversion":"1.0","id":"1","data":{"extra":1.10}}');
      expect(event.data).toEqual({ extra: expect.any(ExactNumber) });
    });

    test('the construct synthesizes', () => {
      Template.fromStack(new ShopStack(new App(), 'Shop')).hasResourceProperties('AWS::Lambda::Function', {});
    });`,
};

/** A project as `cdk init` makes it, with its Jest and TypeScript settings untouched. */
export async function checkCdkProject(): Promise<void> {
  const project = join(work, 'shop');
  mkdirSync(project);
  const init = ['init', 'app', '--language', 'typescript', '--generate-only', '--no-notices'];
  await run(project, [tool('cdk'), ...init], offline);
  await npmInstall(project, await tarball());
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(project, file), text);

  await run(project, ['npm', 'test'], offline);
  await run(project, [tool('cdk'), 'synth', '--no-notices'], { ...offline, HOME: work });
  assert.match(readFileSync(join(project, 'cdk.out/ShopStack.template.json'), 'utf8'), /PipelineDropBucket/);
  console.log(
    'In a project from cdk init: Jest imports all three entries, and the app type-checks and synthesizes.',
  );
}
