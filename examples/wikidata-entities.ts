import { c, defineFeed } from 'oneshape';

const text = c.string();

const dataValue = c.tagged('type', {
  string: c.object({ value: text }),
  monolingualtext: c.object({ text: text.from('value.text'), language: text.from('value.language') }),
  quantity: c.object({ amount: c.decimal().from('value.amount'), unit: text.from('value.unit') }),
  // Not a timestamp: a year alone is written with month and day 00.
  time: c.object({ time: text.from('value.time'), precision: c.int().from('value.precision') }),
  globecoordinate: c.object({
    latitude: c.number().from('value.latitude'),
    longitude: c.number().from('value.longitude'),
  }),
  'wikibase-entityid': c.object({
    entityType: text.from('value.entity-type'),
    id: text.from('value.id').optional(),
    numericId: c.int().from('value.numeric-id').optional(),
  }),
});

const claim = c.object({
  rank: c.enum(['preferred', 'normal', 'deprecated']),
  value: dataValue.from('mainsnak.datavalue').optional(),
});

export default defineFeed({
  name: 'entities',
  record: c.object({
    id: text.optional(),
    labels: c.map(c.object({ value: text })).default({}),
    // An entity with no claims has `[]` here.
    claims: c.map(c.list(claim)).default({}),
  }),
});
