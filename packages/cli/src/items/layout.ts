/** The columns that an index was built from. They are kept in its metadata, so that later files are read alike. */
import { isRecord } from '../input/table.ts';

export interface Layout {
  /** The column of the ids. Without one, they are row numbers. */
  id?: string;
  /** The columns of the value. */
  columns: string[];
}

export function layoutOf(
  names: readonly string[],
  id: number | undefined,
  columns: readonly number[],
): Layout {
  return { ...(id === undefined ? {} : { id: names[id] }), columns: columns.map((column) => names[column]) };
}

/** An index that a program made has no layout, or metadata of another kind. */
export function layoutIn(metadata: unknown): Layout | undefined {
  if (!isRecord(metadata) || !isRecord(metadata.layout)) return undefined;
  const { id, columns } = metadata.layout;
  if (!Array.isArray(columns) || !columns.every((name) => typeof name === 'string')) return undefined;
  return { columns, ...(typeof id === 'string' && { id }) };
}
