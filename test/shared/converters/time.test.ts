import { c } from 'oneshape';
import { converts, field, issue } from '../../support/convert.js';

const AT = '2024-03-05T06:07:00.000Z';

describe('c.timestamp', () => {
  converts(c.timestamp(), [
    ...[
      '"2024-03-05T06:07Z"',
      '"2024-03-05 08:07:00 +02"',
      '"2024-03-05t06:07:00,000000z"',
      '"20240305T113700+0530"',
      '"2024-03-05 06:07:00 UTC"',
      '"2024/3/5 11:37:00 GMT+530"',
      '"2024-03-05T07:07:00+01:00[Europe/Berlin]"',
      '"5 Mar 2024 01:07 EST"',
      '"Tue Mar 05 06:07:00 +0000 2024"',
      '"Tue Mar 05 2024 07:07:00 GMT+0100 (Central European Time)"',
      '"/Date(1709618820000+0200)/"',
      '"1709618820"',
      '1709618820000',
      '1.70961882e9',
    ].map((json) => [json, AT]),
    ['1709618820.1234567', '2024-03-05T06:07:00.1234567Z'],
    ['"2024-03-05T06:07:00.12Z"', '2024-03-05T06:07:00.120Z'],
    ['"/Date(-1)/"', '1969-12-31T23:59:59.999Z'],
    ['"0001-01-01T00:00:00Z"', '0001-01-01T00:00:00.000Z'],
    ['"2024-02-29T24:00:00Z"', '2024-03-01T00:00:00.000Z'],
    ['"2024-03-05T06:07:00"', issue('ambiguous', /`zone`/)],
    ['"2024-03-05"', issue('ambiguous', /`zone`/)],
    ['20240305', issue('ambiguous', /`epoch`/)],
    ['0', issue('ambiguous')],
    ['"01709618820"', issue('ambiguous')],
    ['"+4712345678"', issue('ambiguous')],
    ['"05/03/2024 06:07"', issue('value', /`formats`/)],
    ['"2023-02-29T00:00:00Z"', issue('value', /no day 29/)],
    ['"2024-03-05T25:00:00Z"', issue('value')],
    ['"2024-03-05T06:07:00+02:60"', issue('value')],
    ['"Mon, 05 Mar 2024 06:07:00 GMT"', issue('value', /weekday/)],
    ['"9999-12-31T23:59:59-01:00"', issue('value', /9999/)],
    ['true', issue('type')],
  ]);
  converts(c.timestamp({ epoch: 'ns' }), [
    ['1709618820000000001', '2024-03-05T06:07:00.000000001Z'],
    ['0', '1970-01-01T00:00:00.000Z'],
    ['1e999999999', issue('value')],
  ]);
  converts(c.timestamp({ zone: 'Europe/Berlin', formats: ["dd.MM.yyyy 'um' h:mm a", 'yyyyMMddHH'] }), [
    ['"05.03.2024 um 7:07 AM"', AT],
    ['"05.03.2024 um 12:30 am"', '2024-03-04T23:30:00.000Z'],
    ['2024030507', '2024-03-05T06:00:00.000Z'],
    ['"2024-03-05T06:07:00Z"', AT],
    ['"2024-03-31 03:00:00"', '2024-03-31T01:00:00.000Z'],
    ['"2024-03-31 02:30:00"', issue('value', /skipped/)],
    ['"2024-10-27 02:30:00"', issue('ambiguous', /twice/)],
  ]);

  test('a zone west of Greenwich with a half hour', () => {
    expect(field(c.timestamp({ zone: 'America/St_Johns' }), '"2024-03-05 02:37"')).toBe(AT);
  });
});

describe('c.date', () => {
  converts(c.date(), [
    ['" 2000-02-29 "', '2000-02-29'],
    ['"20240305"', '2024-03-05'],
    ['"1900-02-29"', issue('value')],
    ['"1898-00-00"', issue('value', /no month 0/)],
    ['"2024-04-31"', issue('value')],
    ['"02-10-1980"', issue('value', /`formats`/)],
    ['"2024-03-05T06:07:00Z"', issue('value', /c\.timestamp/)],
  ]);
  converts(c.date({ formats: ['d/M/yyyy', 'M/d/yyyy', 'MMMM d, yyyy'] }), [
    ['"13/1/2024"', '2024-01-13'],
    ['"2/2/2024"', '2024-02-02'],
    ['"May 5, 2024"', '2024-05-05'],
    ['"1/2/2024"', issue('ambiguous')],
  ]);
});
