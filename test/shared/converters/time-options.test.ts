import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { formatsFitting } from '../../../shared/time/format-hint.js';
import { converts, feedOf, field, issue } from '../../support/convert.js';

const AT = '2024-03-05T06:07:00.000Z';

describe('times in parts', () => {
  converts(c.timestamp({ zone: 'Europe/Oslo' }), [
    ['{"seconds":1709618820}', AT],
    ['{"nano":0,"epochSecond":1709618820}', AT],
    ['{"secs_since_epoch":1709618820,"nanos_since_epoch":5}', '2024-03-05T06:07:00.000000005Z'],
    ['{"tv_sec":1709618820,"tv_usec":5}', '2024-03-05T06:07:00.000005Z'],
    ['{"seconds":-1,"nanos":750000000}', '1969-12-31T23:59:59.750Z'],
    ['[2024,3,5,7,7]', AT],
    ['[2024,3,5,7,7,0,1000]', '2024-03-05T06:07:00.000001Z'],
    ['[2024,0,5,7,7]', issue('value', /no month 0/)],
    ['[2024,3,5]', issue('type', /c\.date/)],
    ...[
      '{"nanos":1}',
      '{"seconds":1,"nanos":1000000000}',
      '{"seconds":1,"nanos":-1}',
      '{"seconds":1.5}',
      '{"seconds":1709618820000}',
      '{"seconds":30,"minutes":7}',
      '{"seconds":1,"_seconds":2}',
      '[24,3,5,7,7]',
      '[2024,3,5,7]',
      '[2024,3,5,7,-7]',
      '[2024,3,5,7,7,0.5]',
      '[2024,3,5,7,7,0,0,0]',
    ].map((json) => [json, issue('type')]),
  ]);
  converts(c.timestamp(), [['[2024,3,5,7,7]', issue('ambiguous', /`zone`.*`zoneFrom`/)]]);
});

describe('epochs', () => {
  converts(c.timestamp({ epoch: 'ticks' }), [
    ['638452156200000001', '2024-03-05T06:07:00.0000001Z'],
    ['"0"', '0001-01-01T00:00:00.000Z'],
    ['1', '0001-01-01T00:00:00.0000001Z'],
    ...['-1', '1.5', '1e999999999'].map((json) => [json, issue('value')]),
  ]);
  converts(c.timestamp({ epoch: 'excel', zone: 'Europe/Oslo' }), [
    ['45356.29652777778', AT],
    ['45356.296527777773', AT],
    ['45382.1', issue('value', /skipped/)],
    ['0.25', issue('ambiguous')],
    ['1e-999999999', issue('value')],
  ]);
  converts(c.date({ epoch: 'excel' }), [
    ['61', '1900-03-01'],
    ['60', issue('ambiguous')],
    ['0', issue('ambiguous', /`nulls`/)],
    ['45356.5', issue('value', /`zone`/)],
    ['"20240305"', '2024-03-05'],
    ['20240305', issue('value', /9999/)],
  ]);
  converts(c.date({ epoch: 'days', zone: 'America/New_York' }), [
    ['-1', '1969-12-31'],
    ['19787', '2024-03-05'],
    ['19787.125', '2024-03-04'],
  ]);
  converts(c.timestamp(), [['638452156200000000', issue('ambiguous', /`epoch`.*'ticks'/)]]);
  converts(c.date(), [['45356', issue('value', /`epoch`.*'excel'/)]]);
});

describe('a date written as a time', () => {
  converts(c.date(), [
    ...[
      '"2024-03-05 00:00"',
      '"2024-03-05T00:00:00.000+09:00"',
      '1709596800000',
      '"/Date(1709593200000+0100)/"',
      '[2024,3,5,0,0]',
      '{"seconds":1709596800}',
    ].map((json) => [json, '2024-03-05']),
    ...['"2024-03-05T00:00:00.0001Z"', '1709593200', '"/Date(1709596800000-0500)/"'].map((json) => [
      json,
      issue('value', /`zone`/),
    ]),
    ['"2024-03-05T24:00:00"', issue('ambiguous')],
  ]);
  converts(c.date({ zone: 'America/New_York', formats: ['d/M/yyyy HH:mm X'] }), [
    ...[
      '"2024-03-05T00:00:00Z"',
      '"2024-03-04 23:59"',
      '"2024-03-04"',
      '1709596800',
      '"5/3/2024 01:00 +01"',
    ].map((json) => [json, '2024-03-04']),
    ['"2024-07-01T04:00:00Z"', '2024-07-01'],
    ['"2024-03-05 01:00 IST"', issue('ambiguous')],
  ]);
  converts(c.date({ formats: ['d/M/yyyy HH:mm'] }), [['"5/3/2024 13:00"', '2024-03-05']]);
});

describe('zones', () => {
  test.each([
    ['Africa/Monrovia', '1971-06-01 12:00:00', '1971-06-01T12:44:30.000Z'],
    ['Europe/Dublin', '1900-06-01 12:00:00', '1900-06-01T12:25:21.000Z'],
    ['Europe/London', '1800-06-01 12:00:00', '1800-06-01T12:01:15.000Z'],
    ['-00:30', '2024-03-05 05:37', AT],
    ['Europe/Berlin', '5 Mar 2024 06:07:00 (UTC)', AT],
    ['Europe/Berlin', '5 Mar 2024 08:07:00 (GMT+2)', AT],
    ['Europe/Berlin', '5 Mar 2024 08:07:00 (EET)', issue('ambiguous', /`zoneNames`/)],
    ['Europe/Berlin', '5 Mar 2024 08:07:00 (Eastern European Time)', issue('ambiguous')],
    ['Europe/Berlin', '5 Mar 2024 08:07:00 GMT (+0200)', issue('value')],
    ['Europe/Berlin', '2024-03-05T15:07:00[Asia/Tokyo]', AT],
    ['Europe/Berlin', '2024-03-05 08:07:00 +0200 EET', AT],
    ['Europe/Berlin', '2024-03-05 09:00-17:00', issue('value')],
    ['Europe/Berlin', '5 Mar 2024 00:07 CST', AT],
    ['America/New_York', '5 Mar 2024 00:07 CST', AT],
    ...[
      ['Asia/Taipei', 'CST'],
      ['America/Havana', 'cdt'],
      ['Australia/Adelaide', 'CST'],
      ['Australia/Sydney', 'EST'],
      ['Asia/Manila', 'PST'],
      ['Asia/Kuala_Lumpur', 'MST'],
    ].map(([zone, name]) => [zone, `5 Mar 2024 14:07 ${name}`, issue('ambiguous', /`zoneNames`/)]),
  ])('in %s, %s', (zone, text, expected) => {
    expect(field(c.timestamp({ zone }), `"${text}"`)).toEqual(expected);
  });

  converts(
    c.timestamp({ zoneNames: { CST: '+08:00', Msk: 'Europe/Moscow' }, formats: ['d.M.yyyy HH:mm X'] }),
    [
      ...[
        '5 Mar 2024 14:07 CST',
        'Tue Mar 05 14:07:00 cst 2024',
        '5.3.2024 09:07 MSK',
        '5 Mar 2024 01:07 EST',
      ].map((text) => [`"${text}"`, AT]),
      ['"5.3.2024 08:07 EET"', issue('value', /`zoneNames`/)],
      ['"2024-03-05 01:07 EST"', issue('ambiguous', /`zoneNames`/)],
    ],
  );

  test('a zone that a format only quotes is not overruled', () => {
    const inZone = (zone) =>
      field(c.timestamp({ zone, formats: ["d/M/yyyy HH:mm 'UTC'"] }), '"5/3/2024 06:07 UTC"');
    expect([undefined, 'UTC', 'Asia/Tokyo'].map(inZone)).toEqual([AT, AT, issue('ambiguous', /write X/)]);
  });

  test('zoneFrom reads the nearest object, and its field is not unknown', async () => {
    const at = c.timestamp({ zoneFrom: 'site.tz', zoneNames: { JST: '+09:00' } });
    const feed = feedOf(c.object({ stops: c.list(c.object({ at: c.list(at) }, { unknown: 'reject' })) }));
    const stop = (tz) => ({ at: ['2024-03-05 15:07'], site: { TZ: tz } });
    const drop = [['Asia/Tokyo', 'JST', 'UTC+9'], ['BST'], [9], [null]]
      .map((zones) => JSON.stringify({ stops: zones.map(stop) }))
      .join('\n');
    const { lines, rejects } = await convertDrop(feed, drop);
    expect(lines).toEqual([JSON.stringify({ stops: Array(3).fill({ at: [AT] }) })]);
    expect(rejects.map(({ issues }) => ({ issues }))).toEqual(
      ['value', 'value', 'ambiguous'].map((code) => issue(code, /zone/, 'stops[0].at[0]')),
    );
  });
});

describe('the hint for a spelling', () => {
  test.each([
    ['25/12/2024', 'dd/MM/yyyy'],
    ['12/25/2024', 'MM/dd/yyyy'],
    ['3.5.24', 'd.M.yy', 'M.d.yy'],
    ['2024.03.05', 'yyyy.MM.dd'],
    ['Tuesday, March 5, 2024', 'EEEE, MMMM d, yyyy'],
    ['05-Mar-2024', 'dd-MMM-yyyy'],
    ['3/15/2024 6:07:00 PM', 'M/d/yyyy h:mm:ss a'],
    ['15.03.2024 um 06:07:00,5 +01:00', "dd.MM.yyyy 'um' HH:mm:ss,S X"],
    ['20240305060700', 'yyyyMMddHHmmss'],
    ['25122024', 'ddMMyyyy'],
  ])('%s', (text, ...formats) => {
    expect(formatsFitting(text)).toEqual(formats);
    for (const format of formats) {
      expect(field(c.timestamp(), `"${text}"`).issues[0].message).toContain(format);
      expect(field(c.date({ formats: [format], firstYear: 1950 }), `"${text}"`)).toMatch(/^2024-/);
    }
  });

  converts(c.date(), [
    ['"3/5/24"', issue('value', /`firstYear`/)],
    ['20240305', issue('value', /'yyyyMMdd'/)],
    ['"0000-00-00"', issue('value', /`nulls`/)],
    ['"N/A"', issue('value', /`nulls`/)],
    ['"2024-02-30"', issue('value', /no day 30\.$/)],
  ]);
});

describe('c.duration', () => {
  converts(c.duration(), [
    ['"P1W2DT3H4M5,5S"', 788645.5],
    ['"P0Y0M1D"', 86400],
    ['"PT-1H-30M"', -5400],
    ['"PT-0.5S"', -0.5],
    ['"-PT0.1M"', -6],
    ['"-1.02:00:00.5"', -93600.5],
    ['"100:00:01"', 360001],
    ['"1h 2m 3.5s"', 3723.5],
    ['"1m5ms"', 60.005],
    ['"1.1h"', 3960],
    ['"250µs"', 0.00025],
    ['"0s"', 0],
    ['"P1Y"', issue('ambiguous', /no fixed length/)],
    ['"01:30"', issue('ambiguous')],
    ['"90"', issue('ambiguous', /`unit`/)],
    ...['P', 'PT', 'P1DT', '1M', '1s1h', '1h30', '00:60:00', '1.25:00:00', '-', '9007199254740993s'].map(
      (text) => [`"${text}"`, issue('value')],
    ),
  ]);
  converts(c.duration({ unit: 'ms' }), [
    ['1100', 1.1],
    ['"2s"', 2],
    ['1e999', issue('value')],
  ]);
});

test.each([
  [() => c.date({ formats: ['d/M/yy'] }), /"firstYear"/],
  [() => c.date({ firstYear: 50 }), /a year from 1000/],
  [() => c.timestamp({ epoch: 'excel' }), /needs "zone"/],
  [() => c.timestamp({ zone: 'BST' }), /IANA/],
  [() => c.timestamp({ zoneNames: { EET: '2' } }), /not a known time zone/],
  [() => c.timestamp({ formats: ['yyyy-MM-dd HH h a'] }), /hour twice/],
])('%s is refused', (make, message) => expect(make).toThrow(message));
