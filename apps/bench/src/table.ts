export type Rows = [head: string[], ...body: string[][]]

/** A Markdown table without its empty columns. Padding is for a terminal: in a file, it makes one edit change every row. */
export function table([head, ...body]: Rows, { padded = false } = {}): string {
  const columns = [...head.keys()].filter((column) => body.some((row) => row[column]))
  const widths = head.map((_, column) =>
    padded ? Math.max(...[head, ...body].map((row) => row[column]?.length ?? 0)) : 0,
  )
  const cell = (text = '', width = 0) => (text || width ? ` ${text.padEnd(width)} ` : ' ')
  const line = (row: string[]) => `|${columns.map((column) => cell(row[column], widths[column])).join('|')}|`
  const rule = `|${columns.map((column) => '-'.repeat(Math.max(3, (widths[column] ?? 0) + 2))).join('|')}|`
  return [line(head), rule, ...body.map(line)].join('\n')
}
