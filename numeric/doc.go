// Package numeric certifies simple roots of square systems, finds the points of a
// parametrization, and evaluates polynomials.
//
// A [Root] exists only once it is proved that its enclosure holds a root: by Krawczyk's
// test in ball arithmetic, for [System.Certify], or as a root of one polynomial, for
// [Parametrized]. So a start point never has to be trusted. [Eigenpoints] reads start
// points from multiplication matrices, and a [Set] keeps the distinct roots that they
// lead to.
//
// An [Evaluator] gives values and Jacobians at a point, as gonum's vectors and matrices.
//
// To find all roots of a system, call zerodim.Solve.
package numeric
