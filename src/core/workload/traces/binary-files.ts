// A file that is neither text nor a binary trace gets a plain message, and never its bytes. Well-known kinds are
// named, with the way to something that can be read.

import { InputError } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import { KIB } from '../../base/units.ts';

const packedWith = (tool: string, command: string): string =>
  `it is packed with ${tool}, which cannot be read here; unpack it first with ${command}`;
const IMAGE =
  'it is a disk image, which holds a disk’s data and not its requests; bcache images are imported unpacked';

/** Signatures, with one character for each byte. These are known even if text follows them. */
const SIGNED: [starts: string[], message: string][] = [
  [['\x17\x08Dtracing'], 'it is trace-cmd’s trace.dat; turn it into text with trace-cmd report > trace.txt'],
  [['PERFILE2', '2ELIFREP'], 'it is perf’s perf.data; turn it into text with perf script > trace.txt'],
  [['%PDF-'], 'it is a PDF document, and no trace'],
  [['7z\xbc\xaf'], packedWith('7-Zip', '7z x')],
  [['Rar!\x1a'], packedWith('RAR', 'unrar x')],
  [['\x04"M\x18', '\x02!L\x18'], packedWith('lz4', 'lz4 -d')],
  [['LZIP\x01'], packedWith('lzip', 'lzip -d')],
  [['\x89LZO'], packedWith('lzop', 'lzop -d')],
  [[']\0\0\x80\0', ']\0\0\0\x04\xff'], packedWith('lzma', 'xz -d')],
  [['\x1f\x9d\x90'], packedWith('compress', 'gzip -d')],
  [['Salted__', 'age-encryption.org/', '-----BEGIN PGP MESSAGE'], 'it is encrypted; decrypt it first'],
  [['\xff\xfe\0\0', '\0\0\xfe\xff'], 'it is text in UTF-32; save it as UTF-8'],
];

/** These signatures are short or lie further in, so they count only in a file that is not text. */
const MARKED: [at: number, marks: string[], message: string][] = [
  [
    0,
    ['PML_'],
    'it is a log of Process Monitor; there, save it as CSV, or run procmon /OpenLog FILE /SaveAs trace.csv',
  ],
  [
    0,
    ['PAR1'],
    `it is a Parquet table; turn it into CSV, as with duckdb -c "COPY (FROM 'FILE') TO 'trace.csv'"`,
  ],
  [0, ['SQLite format 3'], 'it is an SQLite database; turn its table into CSV with sqlite3 -csv -header'],
  [
    0,
    ['\xd0\xcf\x11\xe0'],
    'it is an old or encrypted Office file; if it is a workbook, save the sheet as CSV',
  ],
  [0, ['\x89PNG', '\xff\xd8\xff', 'GIF8'], 'it is a picture, and no trace'],
  [0, ['\x7fELF', 'MZ\x90'], 'it is a program, and no trace'],
  [0, ['QFI\xfb', 'KDMV', 'vhdxfile', 'conectix', 'XFSB', 'LUKS\xba\xbe'], IMAGE],
  [
    74,
    ['\x01\xc0', '\x02\xc0'],
    'it is a Windows event trace (.etl); turn it into text with xperf -i FILE -o trace.csv',
  ],
  [510, ['\x55\xaa'], IMAGE], // a partition table or a boot sector
  [1080, ['\x53\xef'], IMAGE], // ext4
  [4120, ['\xc6\x85\x73\xf6'], IMAGE], // bcache
  [32769, ['CD001'], IMAGE],
];

function hasAt(start: Uint8Array, at: number, marks: string[]): boolean {
  return marks.some((mark) => [...mark].every((char, i) => start[at + i] === char.charCodeAt(0)));
}

/** Text has next to no control characters in any encoding, but for tabs, line ends and a terminal's colours. */
function isBinary(start: Uint8Array): boolean {
  let text = decodeText(start.subarray(0, KIB));
  // A crash can leave zeros after the last line.
  if (/\n[^\0]*\0+$/.test(text)) text = text.replace(/\0+$/, '');
  const controls = text.replace(/[\t-\r]|\P{Cc}/gu, '').replaceAll('\x1b', '').length;
  // Bytes that are wrongly taken for UTF-16 give few control characters, but few of ASCII too.
  const isWide = start[0] === 0 || start[1] === 0;
  return controls > 1 + text.length / 50 || (isWide && text.replace(/[\t-~]/g, '').length > text.length / 2);
}

/** What a file that starts with these bytes is, if it is of a well-known kind that is no trace. */
export function kindOfBinary(start: Uint8Array): string | undefined {
  const signed = SIGNED.find(([starts]) => hasAt(start, 0, starts));
  if (signed || !isBinary(start)) return signed?.[1];
  if (start.every((byte) => byte === 0))
    return 'it starts with nothing but zeros, as an empty disk image does';
  return MARKED.find(([at, marks]) => hasAt(start, at, marks))?.[2];
}

export function refuseBinary(start: Uint8Array): void {
  const kind = kindOfBinary(start);
  if (kind ?? isBinary(start))
    throw new InputError(kind ?? 'it is a binary file, and not a trace in any known format');
}
