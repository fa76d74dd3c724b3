/** Evenly spaced samples, from a row up to the next stretch's. A file's channels count `startS` from the same moment. */
export interface Stretch {
  fromRow: number;
  startS: number;
  stepS: number;
}

export function stretchTimesS(stretches: Stretch[], rows: number): Float64Array {
  const timeS = new Float64Array(rows);
  stretches.forEach(({ fromRow, startS, stepS }, index) => {
    const [end, rateHz] = [Math.min(rows, stretches[index + 1]?.fromRow ?? rows), 1 / stepS];
    for (let row = fromRow; row < end; row++) timeS[row] = startS + (row - fromRow) / rateHz;
  });
  return timeS;
}

/** A channel's values beside those of another: in each row its sample of that time, or NaN where it took none. */
export function valuesBeside(other: Stretch[], own: Stretch[], values: Float64Array): Float64Array {
  if (JSON.stringify(other) === JSON.stringify(own)) return values;
  let at = 0;
  return stretchTimesS(other, values.length).map((timeS) => {
    while (at + 1 < own.length && timeS >= own[at + 1].startS - own[at + 1].stepS / 2) at++;
    const { fromRow, startS, stepS } = own[at];
    const row = fromRow + Math.round((timeS - startS) / stepS);
    return row >= fromRow && row < (own[at + 1]?.fromRow ?? values.length) ? values[row] : Number.NaN;
  });
}
