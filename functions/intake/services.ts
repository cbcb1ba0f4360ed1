import { Bucket } from '../aws/bucket.js';
import { LOOKUP_FOLDER } from '../drop.js';
import { setting } from '../environment.js';
import { createServices, type Services } from '../services.js';
import { LookupPinner } from './lookup-pinner.js';

export interface Intake extends Services {
  drops: Bucket;
  lookups: LookupPinner;
}

export function createIntake(config: unknown): Intake {
  const services = createServices(config);
  const drops = new Bucket(services.state.s3, setting('dropBucket'));
  return {
    ...services,
    drops,
    lookups: new LookupPinner(drops, services.dropPrefix + LOOKUP_FOLDER, services.state),
  };
}
