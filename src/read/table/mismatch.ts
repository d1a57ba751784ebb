import { quote } from '../../common/text.js';

/** Ways in which one key gets spelt two ways: a form that both spellings share, and what to tell the user. */
const SLIPS: { loosen(key: string): string; explain(feature: string, table: string): string }[] = [
  {
    loosen: (key) => key.replace(/^0+(?=.)/, ''),
    explain: (feature, table) =>
      feature.length > table.length
        ? `The table has lost leading zeros (${quote(table)} for ${quote(feature)}): save its keys as text`
        : `The features have lost leading zeros (${quote(feature)} for ${quote(table)}): store their keys as text`,
  },
  {
    loosen: (key) => key.replace(/[.,]0+$/, '').replace(/^0+(?=.)|[., ]/g, ''),
    explain: (feature, table) =>
      `Keys were formatted as numbers, which also drops leading zeros (${quote(table)} and ${quote(feature)}): save them as text`,
  },
  {
    loosen: (key) => key.toLowerCase(),
    explain: (feature, table) => `Keys differ in letter case (${quote(table)} and ${quote(feature)})`,
  },
];

const SCIENTIFIC = /^\d[.,]\d+e\+\d+$/i;

/** A sentence on why keys that were left over on each side did not match, if a known slip is the cause. */
export function explainMismatch(featureKeys: string[], tableKeys: string[]): string | undefined {
  for (const { loosen, explain } of SLIPS) {
    const loose = new Map(featureKeys.map((key) => [loosen(key), key]));
    for (const key of tableKeys) {
      const partner = loose.get(loosen(key));
      if (partner !== undefined) return explain(partner, key);
    }
  }
  const rounded = tableKeys.find((key) => SCIENTIFIC.test(key));
  return rounded && `A spreadsheet has rounded the table's keys (${quote(rounded)}): import them as text`;
}
