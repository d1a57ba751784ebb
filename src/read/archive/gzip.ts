import { Gunzip } from 'fflate';
import { type ByteSource, bytesOf, type MakeSpool, readBytes } from '../../common/bytes.js';
import { InputError } from '../../common/errors.js';
import { byteText } from '../blocks.js';
import { checkExpansion } from '../limits.js';
import { crc32 } from './checksum.js';
import { feed } from './inflate.js';

const TRAILER_BYTES = 8;
/** Tape drives and careless servers pad a file with zeros or a line break. */
const MOST_PADDING = 1 << 14;

/** `outerSize` is the size of the file that the user gave, which may have held this one. */
export function gunzip(source: ByteSource, makeSpool: MakeSpool, outerSize: number): ByteSource {
  const spool = makeSpool(source.name);
  const damaged = (): InputError => new InputError('the gzip data is cut off or damaged. Get a new copy');
  // Files that were joined, or packed in parallel, have several members. Each ends with its checksum and size.
  let checksum = 0;
  let memberStart = 0;
  const trailer = (): string => byteText(bytesOf(Uint32Array.of(checksum, spool.size - memberStart)));
  const stream = new Gunzip((bytes) => {
    checksum = crc32(bytes, checksum);
    spool.append(bytes);
  });
  stream.onmember = (offset) => {
    if (byteText(readBytes(source, offset - TRAILER_BYTES, TRAILER_BYTES)) !== trailer()) throw damaged();
    checksum = 0;
    memberStart = spool.size;
  };
  feed(source, stream, spool, (fed) => checkExpansion((fed / source.size) * outerSize, spool.size));

  const tail = byteText(readBytes(source, Math.max(0, source.size - MOST_PADDING), MOST_PADDING));
  const found = tail.lastIndexOf(trailer());
  if (found < 0 || /[^\0\r\n]/.test(tail.slice(found + TRAILER_BYTES))) throw damaged();
  return spool;
}
