import type { ComponentChildren, VNode } from "preact";
import { CopyTable } from "./copy-table.tsx";
import { Symbols } from "./symbols.tsx";

/** A table of few columns stays narrow, so that the eye can follow a row. */
const COLUMN_PX = 150;

interface TableProps {
  caption?: string;
  columns: { heading: string; numeric?: boolean }[];
  rows: ComponentChildren[][];
}

export function Table({ caption, columns, rows }: TableProps): VNode {
  const classes = columns.map(({ numeric }) => (numeric ? "number" : undefined));
  return (
    <div class="copyable">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a long table */}
      <div class="table-frame" tabIndex={0}>
        <table style={{ minWidth: `min(100%, ${columns.length * COLUMN_PX}px)` }}>
          {caption && (
            <caption>
              <Symbols text={caption} />
            </caption>
          )}
          <thead>
            <tr>
              {columns.map(({ heading }, index) => (
                <th key={index} scope="col" class={classes[index]}>
                  <Symbols text={heading} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, rowIndex) => (
              <tr key={rowIndex}>
                {row.map((cell, index) => (
                  <td key={index} class={classes[index]}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <CopyTable />
    </div>
  );
}
