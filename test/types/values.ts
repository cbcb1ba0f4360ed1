import { expectTypeOf } from 'expect-type';
import { c, type Converter } from 'oneshape';

expectTypeOf(c.boolean({ aliases: { ja: true } })).toEqualTypeOf<Converter<boolean>>();
expectTypeOf(c.decimal({ currency: 'USD' })).toEqualTypeOf<Converter<string>>();
expectTypeOf(c.duration({ unit: 'ms' })).toEqualTypeOf<Converter<number>>();
expectTypeOf(c.base64(c.object({ id: c.int() }))).toEqualTypeOf<Converter<{ id: number }>>();
expectTypeOf(c.base64(c.string()).optional()).toEqualTypeOf<Converter<string | null>>();
expectTypeOf(c.timestamp({ epoch: 'ticks' })).toEqualTypeOf<Converter<string>>();
expectTypeOf(c.timestamp({ zoneFrom: 'tz', zoneNames: { EET: '+02:00' } })).toEqualTypeOf<
  Converter<string>
>();
expectTypeOf(c.date({ epoch: 'excel', zone: 'Europe/Oslo' })).toEqualTypeOf<Converter<string>>();
expectTypeOf(c.date({ formats: ['d/M/yy'], firstYear: 1950 })).toEqualTypeOf<Converter<string>>();

// @ts-expect-error An alias stands for a boolean.
c.boolean({ aliases: { ja: 'yes' } });
// @ts-expect-error Only c.decimal() has a currency.
c.number({ currency: 'USD' });
// @ts-expect-error No such unit.
c.duration({ unit: 'h' });
// @ts-expect-error It needs a converter.
c.base64();
// @ts-expect-error It has no options.
c.base64(c.string(), { gzip: true });
// @ts-expect-error Days are for c.date().
c.timestamp({ epoch: 'days' });
// @ts-expect-error Ticks are for c.timestamp().
c.date({ epoch: 'ticks' });
