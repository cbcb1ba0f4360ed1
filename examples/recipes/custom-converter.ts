/**
 * You need a converter of your own
 *
 * A reusable converter of your own, with a parameter, used on a field and on list items: "4-6" or one
 * number is a range in the unit given (weeks for lead, days for slots).
 *
 * @group Functions of your own
 */
import { c, defineFeed, type Converter } from 'oneshape';

function range<Unit extends string>(unit: Unit): Converter<{ min: number; max: number; unit: Unit }> {
  const schema = {
    type: 'object',
    properties: { min: { type: 'integer' }, max: { type: 'integer' }, unit: { const: unit } },
  };
  return c.string().map(
    (text) => {
      const [, min, max = min] = /^(\d{1,15})(?:\.0+|\s*-\s*(\d{1,15}))?$/.exec(text.trim()) ?? [];
      if (!(Number(min) <= Number(max))) throw new Error(`Expected a range of ${unit}, such as "4-6" or 3.`);
      return { min: Number(min), max: Number(max), unit };
    },
    { schema },
  );
}

export default defineFeed({
  name: 'custom-converter',
  record: c.object({ lead: range('weeks'), slots: c.list(range('days')) }),
  examples: [
    {
      drop: `{"lead":"4-6","slots":["1-2",3]}
{"lead":"soon","slots":[]}
`,
      clean: [
        {
          lead: { min: 4, max: 6, unit: 'weeks' },
          slots: [
            { min: 1, max: 2, unit: 'days' },
            { min: 3, max: 3, unit: 'days' },
          ],
        },
      ],
      rejects: [{ index: 1, path: 'lead' }],
    },
  ],
});
