const MINUTE = 60;

/** Shares of the line's volume: a bed begins at the first, counts if it reaches the second, and ends under the third. */
const [BEGINS, COUNTS, ENDS] = [0.01, 0.03, 0.003];
/** Seconds after a stop in which a bed is taken as the stop's, and left out. */
const AFTER_STOP = 45 * MINUTE;
/** A line is called clean while the chance of a bed is under this. */
const CLEAN = 0.1;
/** The deposit velocity is read from this many seconds after the second bed, at no less than this true margin. */
const [TAUGHT_AFTER, CLEAR_MARGIN] = [60 * MINUTE, 0.15];
/** A bed is in time if raised within these seconds. */
export const BED_DEADLINE = 10 * MINUTE;
/** A learned deposit velocity is right within this share of the true one. */
export const DEPOSIT_TOLERANCE = 0.07;

export const BED_RULE = [
  `A bed counts if it reaches ${100 * COUNTS} % of the line's volume, and is not within ${AFTER_STOP / MINUTE} min of a stop.`,
  `Its delay runs from when it takes ${100 * BEGINS} % to \`bed-forming\` or \`blockage\`.`,
  `A minute over such a bed is called clean if the chance given for a bed is under ${100 * CLEAN} %.`,
  `The error of \`deposition_velocity_m_s\` is each line's median in clean running, from ${TAUGHT_AFTER / MINUTE} min after its second bed.`,
].join(' ');

/** How well a run's monitor knew the beds and the deposit velocity. Its rows are a minute apart. */
export function scoreBeds(run) {
  let stoppedAt = -Infinity;
  const rows = run.rows.map((row) => {
    if (row.truth.stopped) stoppedAt = row.elapsed;
    return { ...row, running: row.elapsed - stoppedAt > AFTER_STOP };
  });
  const isOverBed = ({ running, truth }) => running && truth.bedFraction > COUNTS;
  const periods = periodsOfBed(rows)
    .filter((period) => period.every(({ running }) => running) && period.some(isOverBed))
    .map((period) => ({ from: period[0].elapsed, to: period.at(-1).elapsed }));
  const errors = rows
    .filter(({ elapsed, truth }) => elapsed > periods[1]?.to + TAUGHT_AFTER && truth.depositVelocity)
    .filter(({ truth }) => truth.bed < ENDS && truth.margin > CLEAR_MARGIN)
    .map(({ said, truth }) => (said.deposition_velocity_m_s ?? Infinity) / truth.depositVelocity - 1)
    .sort((a, b) => a - b);
  const overBed = rows.filter(isOverBed);
  return {
    beds: periods.map(({ from, to }) => {
      const raised = run.firstStanding(['bed-forming', 'blockage'], from);
      return { time: run.site.start + 1000 * from, delay: raised <= to ? raised - from : undefined };
    }),
    overBed: overBed.length,
    calledClean: overBed.filter(({ said }) => said.bed_probability < CLEAN).length,
    depositError: errors[errors.length >> 1],
  };
}

function periodsOfBed(rows) {
  const periods = [];
  let lies = false;
  for (const row of rows) {
    const lay = lies;
    lies = row.truth.bedFraction > (lay ? ENDS : BEGINS);
    if (lies && !lay) periods.push([]);
    if (lies) periods.at(-1).push(row);
  }
  return periods;
}
