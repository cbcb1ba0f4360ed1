import { c, defineFeed } from 'oneshape';

/** The ids are 64-bit JSON numbers, which `JSON.parse` would round. As text they keep every digit. */
const status = {
  id: c.string(),
  createdAt: c.timestamp(),
  inReplyToStatusId: c.string().optional(),
  retweetCount: c.int(),
  favoriteCount: c.int(),
  lang: c.string(),
};

export default defineFeed({
  name: 'statuses',
  records: 'statuses',
  record: c.object({ ...status, retweetedStatus: c.object(status).optional() }),
});
