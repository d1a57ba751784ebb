export const FILL_RULES = ['evenodd', 'nonzero', 'positive', 'negative'] as const;

/** Which winding numbers are inside. A counter-clockwise ring adds 1 to the points that it surrounds. */
export type FillRule = (typeof FILL_RULES)[number];

export function isFilled(rule: FillRule, winding: number): boolean {
  if (rule === 'evenodd') return (winding & 1) === 1;
  if (rule === 'nonzero') return winding !== 0;
  return rule === 'positive' ? winding > 0 : winding < 0;
}
