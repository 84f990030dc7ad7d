export interface Bar {
  /** The half-width. NaN where no honest one is known, and infinite until the mesh is finer. */
  error: number;
  /** Where the error comes from, cell by cell, up to a common factor. */
  contributions?: Float64Array;
}

/** Of the root sum of squares of the cells' contributions, in case that they cancel by chance. */
export const GUARD = 0.4;
/** Stands for an infinite bar where bars are only weighed against each other. */
const UNBOUNDED = 1e100;

/** Adds the errors, and the contributions in proportion to them. */
export function addTo(total: Bar, part: Bar): void {
  if (part.error === 0) return;
  const [first, second] = [total, part].map(sharesOfError);
  total.contributions =
    first && second ? first.map((one, at) => one + second[at]) : (first ?? second);
  total.error += part.error;
}

function sharesOfError({ error, contributions }: Bar): Float64Array | undefined {
  const sum = contributions?.reduce((all, one) => all + one, 0);
  if (!sum || !(error > 0)) return undefined;
  return contributions?.map((one) => (one * Math.min(error, UNBOUNDED)) / sum);
}
