export const RUNS = Number(process.env.RUNS ?? 3);

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Prints the head of a Markdown table, and returns a function that prints a row. */
export function startTable(...headings) {
  const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => '---'));
  return printRow;
}
