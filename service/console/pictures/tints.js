// Colours that tell kinds apart.

const FIRST_HUE = 85;
const MOST_HUES = 17;

/**
 * The style of a `.tinted` element, by name. It depends only on the set of names, so it is the same in every plan.
 * Neighbouring hues differ in depth too.
 */
export function tintsFor(names) {
  const sorted = [...new Set(names)].sort((one, other) => one.localeCompare(other, "en", {numeric: true}));
  const hues = Math.min(sorted.length, MOST_HUES);
  return new Map(sorted.map((name, place) => [name, {
    "--hue": Math.round(FIRST_HUE + (360 * place) / hues) % 360,
    "--depth": hues > 6 ? place % 2 : 0.4,
  }]));
}
