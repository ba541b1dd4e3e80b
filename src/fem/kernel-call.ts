/** What a kernel is compiled for, besides its program. */
export interface KernelShape {
  readonly dimension: number;
  /** The number of entries of `targets` for each fine cell; 0 if all fine cells add to the same results. */
  readonly resultsPerCell: number;
  /** The number of values that a fine cell has of each input. */
  readonly inputWidths: readonly number[];
  readonly samplesPerPoint: number;
}

/** A lane array, with the number of items in each of its groups. */
export interface Lanes {
  readonly values: Float64Array;
  readonly size: number;
}

/** One pass of a kernel over the same fine cells of some groups of coarse cells. It adds to `out`. */
export interface KernelCall {
  readonly groups: number;
  readonly constants: Float64Array;
  readonly parameters: Float64Array;
  /** For each quadrature point, its weight and four barycentric coordinates. */
  readonly rule: Float64Array;
  /** Those of a `FineRun`. */
  readonly cells: Int32Array;
  readonly shape: Float64Array;
  /** The first corner of every fine cell. */
  readonly corner: Float64Array;
  /** A lane array of the coarse cells' frames. */
  readonly frame: Float64Array;
  /** A lane array of the jets of foreign fields, by fine cell of the run and by point. */
  readonly samples: Float64Array;
  /** Each table lists the items of every fine cell. */
  readonly inputs: readonly (Lanes & { readonly table: Int32Array })[];
  readonly targets: Int32Array;
  readonly out: Lanes;
}

export type Kernel = (call: KernelCall) => void;
