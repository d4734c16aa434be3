// The text that the user last edited, kept while the tab is open.

const KEY = "arcwise.draft";
const STARTER = `{
  "name": "My first problem",
  "variables": {
    "x": {"min": 0, "max": 9},
    "y": {"min": 0, "max": 9}
  },
  "constraints": [
    "x + y == 12",
    "x < y"
  ],
  "objective": {"maximize": "x * y"}
}
`;

let text = sessionStorage.getItem(KEY) ?? STARTER;

export const draft = {
  read: () => text,
  write(edited) {
    text = edited;
    try {
      sessionStorage.setItem(KEY, edited);
    } catch { // too large to outlast a reload
      sessionStorage.removeItem(KEY);
    }
  },
};
