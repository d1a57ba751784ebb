/** `name`, or else the first of `name_2`, `name_3`… that is not taken. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  let free = name;
  for (let suffix = 2; taken.has(free); suffix++) free = `${name}_${suffix}`;
  return free;
}

/** The name for a property whose own name is needed for another column. */
export function displacedName(name: string, taken: { has(name: string): boolean }): string {
  return freeName(`property_${name}`, taken);
}
