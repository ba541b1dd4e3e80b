import type { Analysis } from "./analysis.js";
import { type DenseWorkspace, denseWorkspace, FIRST_FREE_POSITION } from "./dense-kernels.js";
import { equilibrate } from "./equilibrate.js";
import { Factors } from "./factors.js";
import { type Front, factorFront } from "./front.js";
import type { SparseMatrix } from "./sparse.js";

export interface FactorOptions {
  /** Unknowns whose scaled diagonal is raised by one, which makes a matrix with a known null vector regular. */
  readonly pinned?: readonly number[];
  /** A scaled pivot below this counts as zero. */
  readonly negligible?: number;
  readonly workspace?: DenseWorkspace;
}

/** The Schur complement that a front leaves to its parent. Its first `delayed` unknowns found no pivot. */
interface Contribution {
  readonly at: number;
  readonly delayed: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** Multifrontal LU with threshold pivoting. An unknown without a safe pivot is delayed to the parent front. */
class Elimination {
  readonly factors: Factors;
  private readonly scaling: Float64Array;
  private readonly rowPlace: Int32Array;
  private readonly columnPlace: Int32Array;
  private readonly stack: Contribution[] = [];
  private top = FIRST_FREE_POSITION;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly analysis: Analysis,
    private readonly options: Required<FactorOptions>,
  ) {
    this.scaling = equilibrate(matrix, analysis);
    this.factors = new Factors(this.scaling, analysis);
    this.rowPlace = new Int32Array(matrix.pattern.rowCount);
    this.columnPlace = new Int32Array(matrix.pattern.rowCount);
  }

  eliminate(index: number): void {
    const { workspace, negligible } = this.options;
    const children = this.stack.splice(this.stack.length - this.analysis.childCount[index]);
    const front = this.openFront(index, children);
    this.addMatrixEntries(index, front);
    for (const child of children) this.addContribution(child, front);
    const pivots = factorFront(workspace, front, negligible);

    // U's rows are strided in the front; packed, they are saved by one copy.
    const { at, size } = front;
    const rest = size - pivots;
    const packed = at + size * size;
    workspace.kernels.copyBlock(packed, at + pivots * size, size, pivots, rest);
    this.factors.append(
      front,
      pivots,
      workspace.heap.subarray(at, at + pivots * size),
      workspace.heap.subarray(packed, packed + pivots * rest),
    );

    const base = children[0]?.at ?? at;
    workspace.kernels.copyBlock(base, at + pivots * size + pivots, size, rest, rest);
    this.stack.push({
      at: base,
      delayed: front.summed - pivots,
      rows: front.rows.subarray(pivots),
      columns: front.columns.subarray(pivots),
    });
    this.top = base + rest * rest;
  }

  private openFront(index: number, children: readonly Contribution[]): Front {
    const { order, frontStart, borders } = this.analysis;
    const border = borders[index];
    const own = frontStart[index + 1] - frontStart[index];
    const summed = children.reduce((count, child) => count + child.delayed, own);
    const size = summed + border.length;
    const { rows, columns } = this.factors.newIndexLists(size);
    for (let k = 0; k < own; k++) rows[k] = columns[k] = order[frontStart[index] + k];
    let place = own;
    for (const child of children) {
      for (let k = 0; k < child.delayed; k++, place++) {
        rows[place] = child.rows[k];
        columns[place] = child.columns[k];
      }
    }
    for (let k = 0; k < border.length; k++) rows[summed + k] = columns[summed + k] = border[k];
    for (let k = 0; k < size; k++) this.rowPlace[rows[k]] = this.columnPlace[columns[k]] = k;

    const { workspace } = this.options;
    workspace.reserve(this.top + size * size + Math.ceil((size * size) / 4) + size);
    workspace.kernels.clear(this.top, size * size);
    return { at: this.top, size, summed, rows, columns };
  }

  private addMatrixEntries(index: number, { at, size }: Front): void {
    const { order, frontStart, rank, mirror } = this.analysis;
    const { rowStart, columns } = this.matrix.pattern;
    const { values } = this.matrix;
    const { scaling, rowPlace } = this;
    const { heap } = this.options.workspace;
    const first = frontStart[index];
    const end = frontStart[index + 1];
    for (let i = 0; i < end - first; i++) {
      const row = order[first + i];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const column = columns[k];
        if (rank[column] < first) continue;
        const factor = scaling[row] * scaling[column];
        const j = rowPlace[column];
        heap[at + j * size + i] = factor * values[k];
        if (rank[column] >= end) heap[at + i * size + j] = factor * values[mirror[k]];
      }
    }
    for (const unknown of this.options.pinned) {
      if (rank[unknown] < first || rank[unknown] >= end) continue;
      const diagonal = at + rowPlace[unknown] * (size + 1);
      heap[diagonal] += heap[diagonal] < 0 ? -1 : 1;
    }
  }

  private addContribution({ at, rows, columns }: Contribution, front: Front): void {
    const { integers, kernels } = this.options.workspace;
    const places = front.at + front.size * front.size;
    for (let k = 0; k < rows.length; k++) {
      integers[2 * places + k] = this.rowPlace[rows[k]];
      integers[2 * places + rows.length + k] = this.columnPlace[columns[k]];
    }
    kernels.addBlock(front.at, front.size, at, rows.length, places);
  }
}

export function factorise(matrix: SparseMatrix, analysis: Analysis, options: FactorOptions = {}): Factors {
  const { pinned = [], negligible = 1e-13, workspace = denseWorkspace() } = options;
  const elimination = new Elimination(matrix, analysis, { pinned, negligible, workspace });
  for (let front = 0; front < analysis.childCount.length; front++) elimination.eliminate(front);
  return elimination.factors;
}
