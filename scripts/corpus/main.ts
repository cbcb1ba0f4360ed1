/** Checks against public data that is not in this repository: `npm run corpus -- FOLDER`. docs/architecture.md lists the files. */
import { checkNobel, checkTwitter, checkWikidata } from './feeds.js';
import { checkInference } from './inference.js';
import { checkLastFm, checkWebhooks } from './layouts.js';
import { checkPipeline } from './pipeline.js';
import { checkSuggestions } from './suggestions.js';
import { checkJson5Suite, checkJsonSuite } from './suites.js';

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error('Give the folder of the corpus: npm run corpus -- FOLDER');
  process.exit(2);
}
for (const check of [
  checkJsonSuite,
  checkJson5Suite,
  checkTwitter,
  checkNobel,
  checkWikidata,
  checkInference,
  checkWebhooks,
  checkLastFm,
  checkSuggestions,
  checkPipeline,
]) {
  console.log(await check(folder));
}
