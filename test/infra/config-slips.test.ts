import { writeConfig } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';

const withField = (converter) =>
  `export default defineFeed({\n  name: 'a',\n  record: c.object({\n    x: ${converter},\n  }),\n});`;

test.each([
  ['c.array(c.int())', 'There is no c.array(). Use c.list(item).'],
  ['c.bool()', 'There is no c.bool(). Use c.boolean().'],
  ['c.timestmap()', 'There is no c.timestmap(). Did you mean "timestamp"?'],
  ['c.int().nullable()', 'A converter has no .nullable(). Use .optional()'],
  ['c.list(c.int()).default([]).optinal()', 'A converter has no .optinal(). Did you mean "optional"?'],
  ['c.string.optional()', 'c.string lacks its parentheses: write c.string().optional().'],
  ['c.int().from(c.source.line())', 'c.source.line is no function. Remove its parentheses.'],
  ['c.int({ minimum: 1 })', 'c.int(): there is no option "minimum".'],
  [
    '[c.int()].map((id) => id.nullable())[0]',
    'id.nullable is not a function. If id is a converter, use .opt',
  ],
])('%s gives the file, the line and the right name', (converter, remedy) => {
  const load = () => loadConfig(writeConfig(withField(converter)));
  expect(load).toThrow(/failed to load: \S*oneshape\.config\.ts:5:\d+: /);
  expect(load).toThrow(remedy);
});

test('a slip in a module that the config imports is placed there', () => {
  const config = writeConfig("export { default } from './my feeds/100%.js';", {
    'my feeds/100%.ts': `import { c, defineFeed } from 'oneshape';\n\n${withField('c.bool()')}`,
  });
  expect(() => loadConfig(config)).toThrow(/my feeds\/100%\.ts:6:10: There is no c\.bool/);
});
