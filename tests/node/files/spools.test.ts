import { expect, test } from 'vitest';
import { readBytes } from '../../../src/common/bytes.js';
import { Spools } from '../../../src/node/files/spools.js';
import { seeded } from '../../support/rings.js';

test.each([0, 5000, 1e9])('spools give back what went in, with a budget of %i bytes', (budget) => {
  const random = seeded(budget);
  const spools = new Spools(budget, 128);
  const pairs = ['a', 'b'].map((name) => ({ spool: spools.make(name), expected: [] }));
  for (let step = 0; step < 100; step++) {
    const { spool, expected } = pairs[Math.floor(random() * 2)];
    const piece = Uint8Array.from({ length: random() * 300 }, () => random() * 256);
    spool.append(piece);
    expected.push(...piece);
    const start = Math.floor(random() * spool.size);
    expect([...readBytes(spool, start, 4000)]).toEqual(expected.slice(start, start + 4000));
  }
  spools.close();
});
