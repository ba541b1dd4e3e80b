/** Steps smaller than this, as a ratio of shares, mean that the branch of solutions ends or turns back. */
const MIN_GROWTH = 1.02;
const MAX_GROWTH = 3;
/** Until an attempt succeeds there is no ratio to judge by, so this ends the search. */
const MIN_SHARE = 1e-5;

/**
 * Raises the share of the nonlinear terms from `solved` to one, in steps as large as `attempt` can take.
 * A failed attempt must leave the last solution as it was. Returns the share reached.
 */
export async function continuation(
  solved: number,
  attempt: (share: number) => boolean | Promise<boolean>,
): Promise<number> {
  let reached = solved;
  for (let share = 1; reached < 1 && share > Math.max(MIN_SHARE, Math.min(MIN_GROWTH * reached, (1 + reached) / 2)); ) {
    if (await attempt(share)) {
      const growth = reached === 0 ? MAX_GROWTH : Math.min(MAX_GROWTH, (share / reached) ** 1.5);
      reached = share;
      share = share * growth * MIN_GROWTH >= 1 ? 1 : share * growth;
    } else {
      if (share < MIN_GROWTH * reached) break;
      share = reached === 0 ? share / MAX_GROWTH : Math.sqrt(reached * share);
    }
  }
  return reached;
}
