import { Inflate } from 'fflate';
import { type ByteSource, type MakeSpool, readBytes } from '../../common/bytes.js';
import { InputError } from '../../common/errors.js';
import { quote } from '../../common/text.js';
import { blocksOf, sliceOf, viewOf } from '../blocks.js';
import { checkExpansion } from '../limits.js';
import { utf8Text } from '../text/utf8.js';
import { crc32 } from './checksum.js';
import { feed } from './inflate.js';

export interface ZipEntry {
  /** With forward slashes. */
  path: string;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
}

/** The signature and fixed size of each kind of record. */
const LOCAL = { signature: 0x04034b50, size: 30 };
const CENTRAL = { signature: 0x02014b50, size: 46 };
const END = { signature: 0x06054b50, size: 22 };
const END_64_LOCATOR = { signature: 0x07064b50, size: 20 };
const END_64 = { signature: 0x06064b50, size: 56 };

const LONGEST_COMMENT = 0xffff;
/** Stands for a value that is in the zip64 extra field. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_EXTRA = 1;
const STORED = 0;
const DEFLATED = 8;

export function listEntries(zip: ByteSource): ZipEntry[] {
  const entries: ZipEntry[] = [];
  const { start, end } = findDirectory(zip);
  for (let offset = start; offset < end; ) {
    const header = readRecord(zip, offset, CENTRAL);
    const nameLength = header.getUint16(28, true);
    const rest = readBytes(zip, offset + CENTRAL.size, nameLength + header.getUint16(30, true));
    const wide = zip64Values(rest.subarray(nameLength));
    const [size, packedSize, localOffset] = [24, 20, 42]
      .map((at) => header.getUint32(at, true))
      .map((value) => (value === SEE_ZIP64 ? (wide.shift() ?? value) : value));
    entries.push({
      path: entryPath(rest.subarray(0, nameLength)),
      isEncrypted: (header.getUint16(8, true) & 1) !== 0,
      method: header.getUint16(10, true),
      checksum: header.getUint32(16, true),
      size,
      packedSize,
      offset: localOffset,
    });
    offset += CENTRAL.size + rest.length + header.getUint16(32, true);
  }
  return entries;
}

/** `outerSize` is the size of the file that the user gave, which may have held this zip. */
export function extract(zip: ByteSource, entry: ZipEntry, makeSpool: MakeSpool, outerSize: number): ByteSource {
  const { path, method, size, packedSize } = entry;
  if (entry.isEncrypted) throw new InputError(`${quote(path)} needs a password. Unzip it first`);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${quote(path)} is packed by method ${method}, and only Deflate is read. Unzip it first`);
  }
  checkExpansion(outerSize, size);
  const header = readRecord(zip, entry.offset, LOCAL);
  const start = entry.offset + LOCAL.size + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + packedSize > zip.size) throw damaged();

  const packed = sliceOf(zip, start, start + packedSize);
  // The name reaches terminals in messages.
  const spool = makeSpool(path.replace(/\p{Cc}/gu, '?'));
  let checksum = 0;
  const take = (bytes: Uint8Array): void => {
    if (spool.size + bytes.length > size) throw damaged();
    checksum = crc32(bytes, checksum);
    spool.append(bytes);
  };
  if (method === STORED) for (const block of blocksOf(packed)) take(block);
  else feed(packed, new Inflate(take), spool);
  if (spool.size !== size || checksum !== entry.checksum) {
    throw new InputError(`${quote(path)} fails its checksum, so the zip is damaged. Get a new copy`);
  }
  return spool;
}

function findDirectory(zip: ByteSource): { start: number; end: number } {
  const tailStart = Math.max(0, zip.size - END.size - LONGEST_COMMENT);
  const tail = viewOf(readBytes(zip, tailStart, zip.size - tailStart));
  let at = tail.byteLength - END.size;
  while (at >= 0 && tail.getUint32(at, true) !== END.signature) at--;
  if (at < 0) throw damaged();
  let size = tail.getUint32(at + 12, true);
  let start = tail.getUint32(at + 16, true);

  const locatorOffset = tailStart + at - END_64_LOCATOR.size;
  const locator = locatorOffset >= 0 ? viewOf(readBytes(zip, locatorOffset, END_64_LOCATOR.size)) : null;
  if (locator?.getUint32(0, true) === END_64_LOCATOR.signature) {
    const record = readRecord(zip, Number(locator.getBigUint64(8, true)), END_64);
    size = Number(record.getBigUint64(40, true));
    start = Number(record.getBigUint64(48, true));
  }
  return { start, end: start + size };
}

function readRecord(zip: ByteSource, offset: number, { signature, size }: typeof END): DataView {
  if (offset + size > zip.size) throw damaged();
  const record = viewOf(readBytes(zip, offset, size));
  if (record.getUint32(0, true) !== signature) throw damaged();
  return record;
}

function zip64Values(extras: Uint8Array): number[] {
  const view = viewOf(extras);
  for (let at = 0; at + 4 <= extras.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== ZIP64_EXTRA) continue;
    const length = Math.min(view.getUint16(at + 2, true), extras.length - at - 4) >> 3;
    return Array.from({ length }, (_, index) => Number(view.getBigUint64(at + 4 + 8 * index, true)));
  }
  return [];
}

/** A name in some unmarked code page is read as Latin-1, which at least keeps different names apart. */
function entryPath(name: Uint8Array): string {
  const text = utf8Text(name);
  const path = text.includes('\ufffd') ? Array.from(name, (byte) => String.fromCharCode(byte)).join('') : text;
  return path.replaceAll('\\', '/');
}

function damaged(): InputError {
  return new InputError('the zip is cut off or damaged. Get a new copy');
}
