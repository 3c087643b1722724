/** Lays rows out in aligned columns. On a terminal, long text is cut so that each row keeps to one line. */
import stringWidth from 'string-width';
import { printable } from '../terminal.ts';

const GAP = '  ';
const NARROWEST_CUT = 16;
/** Enough for the query, the id and the distance. */
const FEWEST_COLUMNS = 3;
/** One huge cell must not pad every row of a file. */
const WIDEST_PADDING = 80;
const DISTANCE_DIGITS = 4;
const MOST_DECIMALS = 10;

interface Column {
  width: number;
  isNumeric: boolean;
  /** Set where numbers are rounded. */
  decimals?: number;
}

/** `rows` is walked more than once. Cells are numbers or text. */
export function* tableLines(
  header: readonly string[],
  rows: Iterable<readonly unknown[]>,
  screenWidth: number | undefined,
  onHidden: (columns: number) => void,
): Generator<string> {
  const columns = measure(header, rows);
  if (screenWidth !== undefined) narrow(columns, screenWidth);
  if (columns.length < header.length) onHidden(header.length - columns.length);
  const line = (cells: readonly unknown[]): string => {
    const texts = columns.map((column, at) => {
      const whole = textOf(cells[at], column);
      const text = screenWidth === undefined ? whole : cut(whole, column.width);
      const padding = ' '.repeat(Math.max(0, column.width - widthOf(text)));
      return column.isNumeric ? padding + text : text + padding;
    });
    return `${texts.join(GAP).trimEnd()}\n`;
  };
  yield line(header);
  if (screenWidth !== undefined) yield `${columns.map(({ width }) => '─'.repeat(width)).join(GAP)}\n`;
  for (const cells of rows) yield line(cells);
}

function measure(header: readonly string[], rows: Iterable<readonly unknown[]>): Column[] {
  const columns = header.map((name): Column => ({ width: widthOf(printable(name)), isNumeric: true }));
  const distance = header.indexOf('distance');
  if (distance >= 0) columns[distance].decimals = decimalsFor(rows, distance);
  for (const cells of rows) {
    for (const [at, column] of columns.entries()) {
      const text = textOf(cells[at], column);
      column.width = Math.max(column.width, Math.min(widthOf(text), WIDEST_PADDING));
      column.isNumeric &&= typeof cells[at] === 'number' || text === '';
    }
  }
  return columns;
}

/** Enough decimals to tell the distances apart, and the same for all, so that the points line up. */
function decimalsFor(rows: Iterable<readonly unknown[]>, column: number): number {
  let largest = 0;
  let areWhole = true;
  for (const cells of rows) {
    const cell = cells[column];
    if (typeof cell !== 'number') continue;
    largest = Math.max(largest, cell);
    areWhole &&= Number.isInteger(cell);
  }
  if (areWhole) return 0;
  return Math.min(Math.max(3, DISTANCE_DIGITS - 1 - Math.floor(Math.log10(largest))), MOST_DECIMALS);
}

function textOf(cell: unknown, { decimals }: Column): string {
  if (typeof cell === 'number') return decimals === undefined ? String(cell) : cell.toFixed(decimals);
  return typeof cell === 'string' ? printable(cell) : '';
}

/** Drops the columns on the right that cannot fit, then takes from the widest text. Numbers are never cut. */
function narrow(columns: Column[], screenWidth: number): void {
  const span = (widthOfColumn: (column: Column) => number): number =>
    columns.reduce((sum, column) => sum + widthOfColumn(column) + GAP.length, -GAP.length);
  const leastWidth = ({ width, isNumeric }: Column): number =>
    isNumeric ? width : Math.min(width, NARROWEST_CUT);
  columns.length = Math.min(columns.length, Math.max(screenWidth, FEWEST_COLUMNS));
  while (columns.length > FEWEST_COLUMNS && span(leastWidth) > screenWidth) columns.pop();

  const texts = columns.filter(({ isNumeric }) => !isNumeric);
  for (let excess = span(({ width }) => width) - screenWidth; excess > 0 && texts.length > 0; excess--) {
    const widest = texts.reduce((a, b) => (b.width >= a.width ? b : a));
    if (widest.width <= NARROWEST_CUT) return;
    widest.width--;
  }
}

export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

let graphemes: Intl.Segmenter | undefined;

/** The start of `text`, with an ellipsis if there is more than fits. */
export function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const { segment } of (graphemes ??= new Intl.Segmenter()).segment(text)) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
