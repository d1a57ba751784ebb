const POLYNOMIAL = 0xedb88320;

/** Four tables of 256: what a byte adds to the remainder when 0, 1, 2 or 3 more bytes follow it. */
const TABLES = Int32Array.from({ length: 1024 }, (_, index) => {
  let remainder = index & 0xff;
  for (let bit = 0; bit < 8 * (1 + (index >> 8)); bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

/** The CRC-32 of gzip and zip, carried on from the bytes before. */
export function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc =
      TABLES[768 + ((crc ^ bytes[at]) & 0xff)] ^
      TABLES[512 + (((crc >>> 8) ^ bytes[at + 1]) & 0xff)] ^
      TABLES[256 + (((crc >>> 16) ^ bytes[at + 2]) & 0xff)] ^
      TABLES[(crc >>> 24) ^ bytes[at + 3]];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ TABLES[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}
