/**
 * `$type` holds a .NET class name
 *
 * "$type" holds a .NET class name, with namespace and assembly. Only the class picks the case: Card has
 * text last4, Wallet has text account. Lists may be wrapped in "$values".
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

const method = c.tagged(
  'kind',
  { card: c.object({ last4: c.string() }), wallet: c.object({ account: c.string() }) },
  { from: '$type' },
);

export default defineFeed({
  name: 'dotnet-type-names',
  dialects: ['dotnet'],
  record: c.object({ methods: c.list(method) }),
  examples: [
    {
      drop: `{"methods":{"$type":"System.Collections.Generic.List\`1[[Shop.IMethod, Shop]], mscorlib","$values":[{"$type":"Shop.Models+Card, Shop","last4":"0042"},{"$type":"Shop.Wallet, Shop, Version=1.0.0.0","account":"w1"}]}}
{"methods":[{"$type":"System.IO.FileInfo, System"}]}
`,
      clean: [
        {
          methods: [
            { kind: 'card', last4: '0042' },
            { kind: 'wallet', account: 'w1' },
          ],
        },
      ],
      rejects: [{ index: 1, path: 'methods[0].kind' }],
    },
  ],
});
