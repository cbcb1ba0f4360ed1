import { typeCheck } from '../../harness/cli.js';

test('the type assertions hold', () => {
  expect(typeCheck('test/types')).toMatchObject({ stdout: '', status: 0 });
});
