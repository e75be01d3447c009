import type { ReactNode } from 'react';

export interface Column<Row> {
  /** Without one, the column holds the row's actions. */
  head?: string;
  cell(row: Row): ReactNode;
  /** `fill` takes the spare width, `end` aligns numbers, and on a phone `desktop` is left out and `wraps` wraps. */
  look?: 'fill' | 'end' | 'desktop' | 'end desktop' | 'fill desktop' | 'wraps';
}

interface TableProps<Row> {
  rows: Row[];
  columns: Column<Row>[];
  keyOf?(row: Row): string | number;
}

export function Table<Row>({ rows, columns, keyOf = (row) => (row as { id: string }).id }: TableProps<Row>) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div className="card table-frame" tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            {columns.map(({ head, look }) => (
              <th key={head ?? ''} className={look}>
                {head ?? <span className="unseen">Actions</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(({ head, cell, look }) => (
                <td key={head ?? ''} className={head ? look : 'end'}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
