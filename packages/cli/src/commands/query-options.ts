/** The command lines of `nearest`, `within` and `reverse`. */
import { Option, type Command } from 'commander';
import type { Search } from '../search/search.ts';
import type { Terminal } from '../terminal.ts';
import {
  addColumnOptions,
  addExamples,
  addTreeOptions,
  formatOption,
  kOption,
  parseDistance,
  parseList,
  wholeNumber,
} from './options.ts';
import { query, type QueryFlags } from './query.ts';
import { SOURCE_HELP } from './source.ts';

const MOST_THREADS = 256;

export function defineNearest(program: Command, terminal: Terminal): void {
  const command = program
    .command('nearest')
    .description('Find the k items nearest to a query.')
    .addOption(kOption('how many items to find, or all', 10))
    .option('--ties', 'also give the items that tie with the last')
    .option('--max-distance <distance>', 'leave out items farther than this', parseDistance);
  type Flags = QueryFlags & { k: number; ties?: boolean; maxDistance?: number };
  addQuery(command, terminal, ({ k, ties = false, maxDistance }: Flags) => ({
    kind: 'nearest',
    k,
    ties,
    maxDistance,
  }));
  addExamples(
    command,
    'hinterland nearest words.hl --at recieve -k 3 --explain',
    'hinterland nearest shops.csv --queries customers.csv -k 1 --format csv',
  );
}

export function defineWithin(program: Command, terminal: Terminal): void {
  const command = program
    .command('within')
    .description('Find all items within a distance of a query.')
    .requiredOption(
      '-r, --radius <distance>',
      'the distance, inclusive; kilometres for places',
      parseDistance,
    );
  addQuery(command, terminal, ({ radius }: QueryFlags & { radius: number }) => ({ kind: 'within', radius }));
  addExamples(command, 'hinterland within places.csv --id name --at -72.6,42.1 --radius 50');
}

export function defineReverse(program: Command, terminal: Terminal): void {
  const command = program
    .command('reverse')
    .description('Find the items that would have a query among their k nearest.')
    .addOption(kOption('how many nearest neighbours each item has', 1))
    .option('--competitors <source>', 'what the query competes with, if not the items themselves')
    .option('--competitor-columns <list>', 'the columns to compare in that file', parseList)
    .addOption(
      new Option('--pruning <rules>', "all rules, or only the 2009 paper's")
        .choices(['best', 'paper'])
        .default('best'),
    );
  type Flags = QueryFlags & { k: number; pruning: 'best' | 'paper' };
  addQuery(command, terminal, ({ k, pruning }: Flags) => ({
    kind: 'reverse',
    k,
    pruning,
    competitors: undefined,
  }));
  addExamples(
    command,
    'hinterland reverse places.csv --id name --at -72.6,42.1 -k 5 --format json',
    'hinterland reverse customers.csv --competitors shops.csv --at 11.58,48.14 -k 1 --svg map.svg',
  );
}

function addQuery(command: Command, terminal: Terminal, toSearch: (flags: never) => Search): void {
  command
    .argument('<source>', SOURCE_HELP)
    .optionsGroup('The query, one of:')
    .addOption(
      new Option('--at <value>', 'longitude,latitude, coordinates or a text').conflicts(['of', 'queries']),
    )
    .addOption(new Option('--of <id>', 'a stored item, which is left out of the answer').conflicts('queries'))
    .option('--queries <file>', 'a data file with one query in each row')
    .optionsGroup('A file of queries:')
    .option('--query-id <column>', 'the column that labels each query')
    .option('--query-columns <list>', 'the columns to compare', parseList)
    .option(
      '--threads <count>',
      'worker threads (default: all cores, if the batch is long)',
      wholeNumber(1, MOST_THREADS),
    )
    .optionsGroup('Output:')
    .addOption(formatOption())
    .option('--explain', 'tell the pages read, the distance calls and what pruned what')
    .addOption(
      new Option('--svg <file>', 'draw a 2-D query and the nodes that it read and pruned').conflicts(
        'queries',
      ),
    )
    // Commander checks the options against their definitions, which the types cannot follow.
    .action((path: string, flags: QueryFlags) => query(path, toSearch(flags as never), flags, terminal));
  addColumnOptions(command);
  addTreeOptions(command);
}
