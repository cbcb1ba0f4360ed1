/**
 * The records are in base64, perhaps gzipped
 *
 * Kinesis wraps each payload in base64. The first one here is gzipped too. The path enters both.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'records-in-base64',
  records: 'records.data.logEvents',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `{"records":[
  {"data":"H4sIAAAAAAACA6tWyslPdy1LzSspVrKKrlbKTFGyMqzVgTCMamNrAbSfNqchAAAA"},
  {"data":"eyJsb2dFdmVudHMiOlt7ImlkIjozfV19"}
]}`,
      clean: [{ id: 1 }, { id: 2 }, { id: 3 }],
    },
  ],
});
