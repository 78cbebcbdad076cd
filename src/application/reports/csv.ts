import { pipeline, type Readable } from 'node:stream';
import { stringify } from 'csv-stringify';
import { deliverySchema, type DeliveryView } from '../../domain/reports/schemas';

const SEPARATORS = { comma: ',', semicolon: ';' };

/** As Excel opens it: with a byte-order mark for the accents, and no text that could be a formula. */
export function csvOf(
  rows: AsyncIterable<{ view: DeliveryView }>,
  separator: keyof typeof SEPARATORS,
): Readable {
  async function* views(): AsyncGenerator<DeliveryView> {
    for await (const { view } of rows) yield view;
  }
  const csv = stringify({
    bom: true,
    header: true,
    columns: Object.keys(deliverySchema.shape),
    delimiter: SEPARATORS[separator],
    record_delimiter: 'windows',
    // With these line ends, the library would leave a lone LF or CR bare.
    quoted_match: /[\r\n,;\t]/,
    escape_formulas: true,
    cast: {
      boolean: String,
      // Some spreadsheets trim a cell before they look at it.
      string: (text) => (/^\s+[=+\-@]/.test(text) ? `'${text}` : text),
    },
  });
  // A failure destroys `csv`, which tells its reader.
  return pipeline(views, csv, () => undefined);
}
