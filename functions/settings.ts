/** What the construct tells the functions, as environment variables. */
export const ENVIRONMENT = {
  dropBucket: 'ONESHAPE_DROP_BUCKET',
  /** Empty, or the key prefix under which drops and `lookups/` sit. Feeds match the rest of the key. */
  dropPrefix: 'ONESHAPE_DROP_PREFIX',
  stateBucket: 'ONESHAPE_STATE_BUCKET',
  intakeQueueUrl: 'ONESHAPE_INTAKE_QUEUE_URL',
  partsQueueUrl: 'ONESHAPE_PARTS_QUEUE_URL',
  /** A subscription's queue URL is this plus its name, so that any number fit in Lambda's 4 KB. */
  queueUrlPrefix: 'ONESHAPE_QUEUE_URL_PREFIX',
  /** JSON: queue URL by subscription, for the queues that the user brought. */
  existingQueueUrls: 'ONESHAPE_EXISTING_QUEUE_URLS',
  /** The value of the metrics' one dimension. */
  pipelineName: 'ONESHAPE_PIPELINE_NAME',
} as const;

/** The folders of the state bucket. */
export const STATE_FOLDERS = {
  /** Parts of drops, needed only while their messages live. Expires. */
  parts: 'parts/',
  /** `records/<subscription>/…`: records too big for a message. Expires. */
  records: 'records/',
  lookups: 'lookups/',
  manifests: 'manifests/',
  markers: 'markers/',
  rejects: 'rejects/',
  receipts: 'receipts/',
  resends: 'resends/',
  /** Which drop of a feed published which contents, for `duplicates: 'skip'`. */
  contents: 'contents/',
} as const;

/** What the functions emit and the alarms and dashboard read. */
export const METRICS = {
  namespace: 'oneshape',
  dimension: 'service',
  feedDimension: 'feed',
  arrivedDrops: 'ArrivedDrops',
  cleanRecords: 'CleanRecords',
  rejectedRecords: 'RejectedRecords',
  finishedDrops: 'FinishedDrops',
  faults: 'Faults',
} as const;

/** Receives of one message before it is dead-lettered. */
export const MAX_RECEIVES = 10;
