/** A smooth function of one variable. */
export interface Profile {
  value(t: number): number;
  /** Only its sign counts. */
  slope(t: number): number;
  /** Whether the value is zero within the tolerance. */
  vanishes(t: number): boolean;
}

/** The place between `from` and `to` where the function changes its sign. */
export function signChange(value: (t: number) => number, from: number, to: number): number {
  const startsNegative = value(from) < 0;
  for (let step = 0; step < 60; step++) {
    const middle = (from + to) / 2;
    if (middle === from || middle === to) break;
    if (value(middle) < 0 === startsNegative) from = middle;
    else to = middle;
  }
  return Math.abs(value(from)) <= Math.abs(value(to)) ? from : to;
}

/**
 * The isolated zeros of a function with at most one extremum between two stations. Where it only
 * touches zero there is one, at the extremum, which is found far more exactly than a double root.
 */
export function zerosOf(profile: Profile, stations: readonly number[]): number[] {
  const marks = withExtrema(profile, stations);
  const signs = marks.map(({ t }) => (profile.vanishes(t) ? 0 : Math.sign(profile.value(t))));
  const zeros: number[] = [];
  for (let i = 0; i < marks.length; i++) {
    if (signs[i] * signs[i + 1] < 0) {
      zeros.push(signChange((t) => profile.value(t), marks[i].t, marks[i + 1].t));
    } else if (signs[i] === 0) {
      const run = [marks[i]];
      while (signs[i + 1] === 0) run.push(marks[++i]);
      const isStretch = run.filter((mark) => !mark.isExtremum).length > 1;
      if (!isStretch) zeros.push((run.find((mark) => mark.isExtremum) ?? run[0]).t);
    }
  }
  return zeros;
}

function withExtrema(
  profile: Profile,
  stations: readonly number[],
): { t: number; isExtremum: boolean }[] {
  const slopes = stations.map((t) => profile.slope(t));
  const isNoise = stations.every((t) => profile.vanishes(t));
  return stations.flatMap((t, i) => {
    const station = { t, isExtremum: false };
    if (isNoise || !(slopes[i] * slopes[i + 1] < 0)) return [station];
    const extremum = signChange((s) => profile.slope(s), t, stations[i + 1]);
    return [station, { t: extremum, isExtremum: true }];
  });
}
