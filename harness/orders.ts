import { Random } from './random.js';

const NAMES = [
  'Ada Berg',
  'Zoë Müller',
  'Li Na',
  'José Peña',
  'Sam Ford',
  '山田 花子',
  'Omar Haddad',
  'Ines Costa',
];
const TAGS = ['gift', 'express', 'bulk', 'fragile', 'repeat', 'promo'];
const NOTES = [
  'Leave at the side door',
  'Bitte klingeln, 3. Stock – danke',
  'Call "reception" first',
  'No rush',
];
const FIRST_SECOND = 1_704_067_200;

/** Messy orders of about 400 bytes each, as JSON. With `broken`, each has a quantity that no converter can take. */
export function* generateOrders(count: number, broken = false): Generator<string> {
  const random = new Random(6);
  const sometimes = (): boolean => random.below(3) === 0;
  const maybeText = (number: number): number | string => (sometimes() ? String(number) : number);

  const line = (bad: boolean): object => {
    const cents = 100 + random.below(20_000);
    const qty = maybeText(1 + random.below(9));
    return {
      sku: `SKU-${10_000 + random.below(90_000)}`,
      qty: bad ? 'a few' : qty,
      price: random.below(2) ? (cents / 100).toFixed(2) : cents / 100,
    };
  };

  for (let id = 1; id <= count; id++) {
    const seconds = FIRST_SECOND + id * 7;
    const customer = `cus_${random.below(100_000)}`;
    const tags = Array.from({ length: random.below(4) }, () => random.pick(TAGS));
    const lines = Array.from({ length: 1 + random.below(7) }, (_, i) => line(broken && i === 0));
    const zoned = `${new Date((seconds + 7200) * 1000).toISOString().slice(0, 19)}+02:00`;
    yield JSON.stringify({
      id: maybeText(id),
      customer: sometimes() ? customer : { id: customer, name: random.pick(NAMES) },
      placedAt: random.pick([zoned, seconds, `/Date(${seconds * 1000})/`]),
      paid: random.pick([true, false, 'true', 'false']),
      tags: sometimes() ? tags.join(',') : tags,
      note: sometimes() ? null : random.pick(NOTES),
      lines: lines.length === 1 ? lines[0] : lines,
      payment: sometimes()
        ? { kind: 'invoice', days: maybeText(random.pick([14, 30, 60])) }
        : { kind: 'card', last4: String(random.below(10_000)).padStart(4, '0') },
    });
  }
}
