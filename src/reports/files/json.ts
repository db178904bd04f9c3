import type { Report, ReportTest } from '../format';

type Write = (piece: string) => void;

/** Writes `fields`, which must not be empty, and then `items` as a list under `key`. */
function writeWithList<Item>(
  write: Write,
  fields: object,
  key: string,
  items: readonly Item[],
  writeItem: (item: Item) => void,
): void {
  write(`${JSON.stringify(fields).slice(0, -1)},"${key}":[`);
  items.forEach((item, position) => {
    if (position > 0) write(',');
    writeItem(item);
  });
  write(']}');
}

function writeTest(write: Write, test: ReportTest): void {
  if (!test.attachments) return write(JSON.stringify(test));
  const { attachments, ...fields } = test;
  return writeWithList(write, fields, 'attachments', attachments, (each) => write(JSON.stringify(each)));
}

export function writeJson({ files, ...run }: Report, write: Write): void {
  writeWithList(write, run, 'files', files, ({ tests, ...file }) =>
    writeWithList(write, file, 'tests', tests, (test) => writeTest(write, test)),
  );
  write('\n');
}
