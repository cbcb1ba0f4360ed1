import { c, defineFeed } from 'oneshape';

/** IAM lets nearly every list be written as its one item. */
const texts = c.list(c.string());

const statement = c.object({
  sid: c.string().optional(),
  effect: c.enum(['Allow', 'Deny']),
  actions: texts.from('Action').optional(),
  notActions: texts.from('NotAction').optional(),
  resources: texts.from('Resource').optional(),
  notResources: texts.from('NotResource').optional(),
  conditions: c.map(c.map(texts)).from('Condition').default({}),
});

export default defineFeed({
  name: 'policies',
  record: c.object({
    name: c.string().from('PolicyName'),
    version: c.string().optional(),
    statements: c.list(statement).from('Statement'),
  }),
  examples: [
    {
      drop: '{"PolicyName":"P","Statement":{"Effect":"Allow","Action":"s3:*","Resource":"*","Condition":{"Bool":{"aws:SecureTransport":true}}}}',
      clean: [
        {
          name: 'P',
          version: null,
          statements: [
            {
              sid: null,
              effect: 'Allow',
              actions: ['s3:*'],
              notActions: null,
              resources: ['*'],
              notResources: null,
              conditions: { Bool: { 'aws:SecureTransport': ['true'] } },
            },
          ],
        },
      ],
    },
  ],
});
