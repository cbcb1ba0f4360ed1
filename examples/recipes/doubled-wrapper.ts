/**
 * A list is wrapped in its own name
 *
 * A list is wrapped in an object that repeats its name, or is not.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'doubled-wrapper',
  record: c.object({
    answers: c.list(c.object({ text: c.string(), votes: c.int() })).from('answers.answers', 'answers'),
  }),
  examples: [
    {
      drop: `{"answers":{"answers":[{"text":"yes","votes":45}]}}
{"answers":[{"text":"no","votes":"3"}]}
`,
      clean: [{ answers: [{ text: 'yes', votes: 45 }] }, { answers: [{ text: 'no', votes: 3 }] }],
    },
  ],
});
