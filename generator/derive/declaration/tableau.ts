/** Collocation of Y' = F(x, Y) on an interval of length H, at the points x + nodes[k]*H. */
export interface Tableau {
  /** Increasing, within [0, 1]. */
  readonly nodes: readonly number[];
  /** Y(nodes[k]) = Y(0) + H * sum over j of stages[k][j]*F[j]. */
  readonly stages: readonly (readonly number[])[];
  /** Y(1) = Y(0) + H * sum over j of weights[j]*F[j]. */
  readonly weights: readonly number[];
  /** The order at the ends of the intervals. */
  readonly order: number;
}
