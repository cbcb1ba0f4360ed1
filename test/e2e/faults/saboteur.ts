import { MAX_ATTEMPTS } from '../../../functions/backoff.js';
import { STATE_FOLDERS } from '../../../functions/settings.js';
import type { PartMarker } from '../../../functions/state/markers.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import type { Random } from '../../../harness/random.js';
import type { FunctionName } from '../../../infra/bundle.js';
import {
  entriesOf,
  errorReply,
  failEntries,
  isS3,
  type Forward,
  type Interceptor,
  type ProxiedRequest,
  type Reply,
} from '../../functions/support/proxy.js';

interface Fault {
  fits(request: ProxiedRequest): boolean;
  inject(request: ProxiedRequest, forward: Forward): Promise<Reply | 'hang up'>;
  /** How often it is chosen, next to the others. The slow ones are light, and those that seldom fit heavy. */
  weight: number;
}

const anything = (): boolean => true;
const isPartsSend = (request: ProxiedRequest): boolean =>
  request.caller === 'intake' && entriesOf(request).length > 0;
const isReceiptAfterMarker = (request: ProxiedRequest): boolean =>
  isS3(request, 'PutObject', 'receipts/') &&
  (JSON.parse(request.body.toString()) as DropReceipt).rejected > 0;
const isMarkerAfterSends = (request: ProxiedRequest): boolean =>
  isS3(request, 'PutObject', STATE_FOLDERS.markers) &&
  Object.values((JSON.parse(request.body.toString()) as Partial<PartMarker>).outcome?.deliveries ?? {}).some(
    Boolean,
  );
/** Reads that always find an object, so that there is a body to break. */
const isBodyRead = (request: ProxiedRequest): boolean =>
  ['plain/', 'wrapped/', 'guarded/', 'parts/'].some((prefix) => isS3(request, 'GetObject', prefix));

/** Breaks the functions' requests at random, until it has injected every kind and as many as were asked for. */
export class Saboteur {
  readonly injected: Record<string, number> = {};
  private readonly faults: Record<string, Fault>;
  /** Requests that are to fail on their next tries as well, by their id. */
  private readonly outages = new Map<string, number>();
  /** A batch fails alike when its part is repeated, or the repeat would hide that entries were lost. */
  private readonly failingBatches = new Map<string, number>();
  private budget = 0;
  /** A subscription whose queue refuses every request, for as long as this is set. */
  brokenSubscription: string | undefined;
  /** Each request waits for this. */
  gate: ((request: ProxiedRequest) => Promise<void> | undefined) | undefined;

  constructor(
    private readonly random: Random,
    kill: (name: FunctionName) => void,
  ) {
    const die = async (request: ProxiedRequest): Promise<'hang up'> => (kill(request.caller!), 'hang up');
    const breakBody =
      (how: 'cut' | 'stall'): Fault['inject'] =>
      async (_, forward) => {
        const reply = await forward();
        return { ...reply, breaks: { after: Math.floor(random.fraction() * reply.body.length), how } };
      };
    const delayed = (request: ProxiedRequest): object => ({
      ...(JSON.parse(request.body.toString()) as object),
      Entries: entriesOf(request).map((entry) => ({ ...entry, DelaySeconds: Math.round(random.fraction()) })),
    });
    this.faults = {
      'error 500': {
        weight: 80,
        fits: anything,
        inject: async (request) => errorReply(request, 500, 'InternalError'),
      },
      throttling: {
        weight: 15,
        fits: anything,
        inject: async (request) =>
          request.service === 's3'
            ? errorReply(request, 503, 'SlowDown')
            : errorReply(request, 400, 'RequestThrottled'),
      },
      'outage that outlasts the retries': {
        weight: 1,
        fits: anything,
        inject: async (request) => this.startOutage(request),
      },
      'failed entries': {
        weight: 100,
        fits: (request) => entriesOf(request).length > 1,
        inject: (request, forward) => {
          const count = 1 + Math.floor(random.fraction() * (entriesOf(request).length - 1));
          this.failingBatches.set(request.body.toString(), count);
          return failEntries(request, forward, { count });
        },
      },
      'lost reply': { weight: 80, fits: anything, inject: (_, forward) => forward().then(() => 'hang up') },
      'cut body': { weight: 100, fits: isBodyRead, inject: breakBody('cut') },
      'stalled body': { weight: 1, fits: isBodyRead, inject: breakBody('stall') },
      'parts repeated and reordered': {
        weight: 20,
        fits: isPartsSend,
        inject: (request, forward) => forward(delayed(request)).then(() => forward(delayed(request))),
      },
      'killed before a request': { weight: 1, fits: anything, inject: die },
      'killed after a request': {
        weight: 1,
        fits: anything,
        inject: (request, forward) => forward().then(() => die(request)),
      },
      'killed between manifest and queueing': { weight: 10, fits: isPartsSend, inject: die },
      // The only fault that is sure to repeat deliveries, whatever the timing.
      'killed between sends and marker': { weight: 5, fits: isMarkerAfterSends, inject: die },
      'killed between marker and receipt': {
        weight: 20,
        fits: isReceiptAfterMarker,
        inject: die,
      },
    };
    for (const name of Object.keys(this.faults)) this.injected[name] = 0;
  }

  allow(faults: number): void {
    this.budget += faults;
  }

  readonly intercept: Interceptor = async (request, forward) => {
    // The backoff after a fault has a test of its own, and would only make this one slow.
    if (request.service === 'sqs' && request.operation === 'ChangeMessageVisibility') {
      return forward({ ...request.input, VisibilityTimeout: 0 });
    }
    await this.gate?.(request);
    if (
      this.brokenSubscription &&
      request.service === 'sqs' &&
      request.queueName.endsWith(this.brokenSubscription)
    ) {
      return errorReply(request, 400, 'AccessDenied');
    }
    const failuresLeft = this.outages.get(identify(request)) ?? 0;
    if (failuresLeft > 0) {
      this.outages.set(identify(request), failuresLeft - 1);
      return errorReply(request, 503, 'ServiceUnavailable');
    }
    const count = request.service === 'sqs' && this.failingBatches.get(request.body.toString());
    if (count) return failEntries(request, forward, { count });
    const name = this.choose(request);
    if (name === undefined) return forward();
    this.injected[name]!++;
    this.budget--;
    return this.faults[name]!.inject(request, forward);
  };

  private choose(request: ProxiedRequest): string | undefined {
    const fitting = Object.entries(this.faults).filter(([, fault]) => fault.fits(request));
    // The rarest chances come first, so that even a short run meets every kind.
    const unseen = fitting.findLast(([name]) => this.injected[name] === 0);
    if (unseen) return unseen[0];

    // Sends to subscriptions far outnumber the other steps, which deserve as many faults.
    const isCommon = request.caller === 'normalize' && entriesOf(request).length > 0;
    if (this.budget <= 0 || this.random.fraction() > (isCommon ? 0.15 : 0.3)) return undefined;
    let ticket = this.random.fraction() * fitting.reduce((sum, [, { weight }]) => sum + weight, 0);
    return fitting.find(([, { weight }]) => (ticket -= weight) < 0)?.[0];
  }

  private startOutage(request: ProxiedRequest): Reply {
    this.outages.set(identify(request), MAX_ATTEMPTS - 1);
    return errorReply(request, 503, 'ServiceUnavailable');
  }
}

/** The SDK gives every try of one request the same id. The first try of a batch is not the SDK's. */
function identify(request: ProxiedRequest): string {
  return String(entriesOf(request).length > 0 ? request.body : request.headers['amz-sdk-invocation-id']);
}
