import { c, defineFeed } from 'oneshape';

const text = c.string().optional();
const day = c.date().nulls('0000-00-00').optional();

/** No affiliation is written `[[]]`. */
const affiliation = c.object({ name: text, city: text, country: text }).optional().omitIf(null);

const prize = c.object({
  year: c.int().optional(),
  category: text,
  share: c.int().optional(),
  motivation: text,
  affiliations: c.list(affiliation),
});

export default defineFeed({
  name: 'laureates',
  records: 'laureates',
  record: c.object({
    id: c.int(),
    firstname: text,
    surname: text,
    born: day,
    died: day,
    prizes: c.list(prize),
  }),
});
