/** Checks a tree's `itemReader`: what it says of whole entries must be what it says of their items. */
import { show } from '../errors.ts';
import { RunningTotals } from '../search/aggregate.ts';
import { ALL, NONE, SOME } from '../search/item-reader.ts';
import { clausesOf, fieldOf, meetsAll, type Where } from '../search/where.ts';
import { UNMETERED } from '../stats.ts';
import type { Faults } from './faults.ts';
import type { Survey } from './structure.ts';

const CONDITIONS: Where[] = [
  { weight: { gte: 3 } },
  { weight: 2, group: { ne: 'b' } },
  { group: { in: ['a', null] } },
];

export function checkItemReader<V>({ tree, nodes, sample }: Survey<V>, faults: Faults): void {
  const reader = tree.itemReader;
  if (reader === undefined) return;
  const payloads: unknown[] = [];
  for (const { node, below } of nodes) {
    for (const [entry, [position]] of node.isLeaf ? below.entries() : []) {
      const { id, data } = reader.item(node, entry, UNMETERED);
      payloads[position] = reader.data(node, entry, UNMETERED);
      if (id !== node.id(entry) || JSON.stringify(data) !== JSON.stringify(payloads[position]))
        faults.report('itemReader.item', `gave another item for ${show(sample.items[position].id)}`);
      const bytes = reader.encodedData?.(node, entry, UNMETERED);
      const decoded = bytes === undefined ? data : bytes.length > 0 ? reader.decodeData?.(bytes) : undefined;
      if (JSON.stringify(decoded) !== JSON.stringify(data))
        faults.report('itemReader.encodedData', `gave bytes for ${show(id)} that decode to another payload`);
    }
  }
  const totaller = reader.totaller?.('weight');
  for (const { node, path, below } of nodes) {
    for (const where of CONDITIONS) {
      const matcher = reader.matcher?.(where);
      const verdicts = below.map((_, entry) => matcher?.match(node, entry) ?? SOME);
      if (node.isLeaf && matcher?.listOpen !== undefined) {
        const open = new Int32Array(node.length);
        const listed = open.subarray(0, matcher.listOpen(node, open)).join();
        if (listed !== [...verdicts.keys()].filter((entry) => verdicts[entry] !== NONE).join())
          faults.report('itemReader.matcher', `lists other entries of ${path} than it leaves open`);
      }
      verdicts.forEach((verdict, entry) => {
        const meets = below[entry].map((position) =>
          meetsAll(clausesOf(where), payloads[position]) ? ALL : NONE,
        );
        if (verdict !== SOME && meets.some((own) => own !== verdict))
          faults.report(
            'itemReader.matcher',
            `gave ${verdict} for ${path}/${entry} under ${JSON.stringify(where)}`,
          );
      });
    }
    const [found, due] = [new RunningTotals(), new RunningTotals()];
    for (const position of below.filter((_, entry) => totaller?.add(node, entry, found)).flat()) {
      const weight = fieldOf(payloads[position], 'weight');
      if (typeof weight === 'number') due.add(1, weight, weight, weight, 0);
    }
    const [gave, truth] = [found, due].map(({ result }) => JSON.stringify(result));
    if (gave !== truth)
      faults.report('itemReader.totaller', `gave ${gave} for ${path}, whose items come to ${truth}`);
  }
}
