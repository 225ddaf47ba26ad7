// Package lp solves linear programs given as a matrix and bounds:
//
//	minimise or maximise  Cost·x + Offset
//	subject to            RowLower ≤ A·x ≤ RowUpper
//	                      ColLower ≤  x  ≤ ColUpper
//
// [Solve] answers one problem. A [Solver] keeps its basis and factors, so that after bounds, costs,
// rows or columns change it needs only a few pivots. To build a model from named variables, or with
// integers, use package mip.
//
// The method is the bounded-variable revised simplex, dual and primal, on a sparse LU
// factorisation. Optimal, Infeasible and Unbounded are reported only after their proof, the duals
// or a ray, has been checked on the problem as given. Bounds and rows hold to 1e-7, and reduced
// costs have the right sign to 1e-7, plus the rounding of sums of very large terms.
//
// No call affects another: separate solvers may run side by side.
package lp
