/**
 * Years have two digits
 *
 * firstYear names the first of the hundred years that they can mean, here 1940 to 2039.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'two-digit-year',
  record: c.object({ born: c.date({ formats: ['dd.MM.yy'], firstYear: 1940 }) }),
  examples: [
    {
      drop: `{"born":"17.08.89"}
{"born":"02.10.07"}
`,
      clean: [{ born: '1989-08-17' }, { born: '2007-10-02' }],
    },
  ],
});
