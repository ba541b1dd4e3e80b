/** A solve of so few sweeps would gain less from a new set-up than that costs. */
const FEW_SWEEPS = 4;

/** Whether a solver may keep what it has set up for an earlier operator: while that takes hardly more sweeps than it did when fresh. */
export class Lagging {
  private latest = 0;
  private whenFresh = 0;

  get serves(): boolean {
    return this.latest <= Math.max(FEW_SWEEPS, this.whenFresh + 1);
  }

  note(sweeps: number, hasLagged: boolean): void {
    this.latest = sweeps;
    if (!hasLagged) this.whenFresh = sweeps;
  }
}
