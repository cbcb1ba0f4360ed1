/**
 * One object, or a list of them
 *
 * contacts.address is one object when there is one, an array when there are more, and missing when there
 * are none. Always give a list; city is required.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'one-or-many',
  record: c.object({
    addresses: c
      .list(c.object({ city: c.string() }))
      .from('contacts.address')
      .default([]),
  }),
  examples: [
    {
      drop: `{"contacts":{"address":{"city":"Oslo"}}}
{"contacts":{"address":[{"city":"Lima"},{"city":"Pune"}]}}
{"contacts":{}}
{"contacts":{"address":[{"city":"Lima"},{}]}}
`,
      clean: [
        { addresses: [{ city: 'Oslo' }] },
        { addresses: [{ city: 'Lima' }, { city: 'Pune' }] },
        { addresses: [] },
      ],
      rejects: [{ index: 3, path: 'addresses[1].city' }],
    },
  ],
});
