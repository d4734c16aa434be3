// Puts things that overlap in time side by side.

/** Gives each `{start, end}` its `lane`, and the number of `lanes` in the run of overlapping ones that it is part of. */
export function inLanes(spans) {
  const placed = spans.map(span => ({...span})).sort((one, other) => one.start - other.start);
  let run = [], ends = [];
  const closeRun = () => {
    for (const span of run) span.lanes = ends.length;
    [run, ends] = [[], []];
  };
  for (const span of placed) {
    if (ends.every(end => end <= span.start)) closeRun();
    const free = ends.findIndex(end => end <= span.start);
    span.lane = free < 0 ? ends.length : free;
    ends[span.lane] = span.end;
    run.push(span);
  }
  closeRun();
  return placed;
}

export const mostLanes = spans => spans.reduce((most, span) => Math.max(most, span.lanes), 1);
