// How wide a column must be for no word in it to be cut.

const SIZE = 100;
const MOST_NAME_EM = 14;
const widths = new Map();
const pen = document.createElement("canvas").getContext("2d");
let family;

/** The width of the longest word of a text, in em of the page's font. */
export function longestWord(text, weight = 400) {
  return Math.max(...text.split(/\s+/).map(word => {
    const key = `${weight} ${word}`;
    if (!widths.has(key)) {
      pen.font = `${weight} ${SIZE}px ${family ??= getComputedStyle(document.body).fontFamily}`;
      widths.set(key, pen.measureText(word).width / SIZE);
    }
    return widths.get(key);
  }));
}

/** The style of a column of names, which are in bold. */
export function nameColumn(names) {
  return {"--name": Math.min(names.reduce((most, name) => Math.max(most, longestWord(name, 600)), 0), MOST_NAME_EM).toFixed(2)};
}
