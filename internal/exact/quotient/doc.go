// Package quotient is the quotient algebra A = K[x]/I of a zero-dimensional ideal I:
// a vector space, with the standard monomials as its basis, on which each variable
// acts as a matrix.
//
// A completion gives the pattern of those matrices once, and each arithmetic fills it:
//
//   - [Algebra] works modulo a prime. It gives the characteristic polynomials behind
//     ElimPolChar and the census, the traces of the parametrization, changes of order,
//     radicals and primary components.
//   - [Exact] works over the field of the ring, for results that involve no chance.
//   - [Float] gives the matrices whose eigenvectors are start points.
package quotient
