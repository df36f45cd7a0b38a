// Package triangular describes the roots of a zero-dimensional system exactly: by
// triangular sets, by one polynomial in a parameter, or by the radical and the
// primary components of its ideal.
//
// It implements Lazard, "Solving Zero-dimensional Algebraic Systems", and
// Kobayashi, Moritsugu and Hogan, "On Radical Zero-Dimensional Ideals". Most
// programs need only [Decompose], [Parametrize], [Radical],
// [PrimaryDecomposition] or [CountRoots], which take any generators. Lazard's
// procedures also stand under his names, and take a Gröbner basis. The first
// variable of a ring is the greatest, so his X_1 is the last.
//
// A system without roots gives an empty answer, and one with infinitely many a
// [*janet.DimensionError]. Parametrizations and generic coordinates need the
// field Q, and give [ErrField] over GF(p).
//
// Over Q the algorithms run modulo primes. Only the answer is lifted, and a fresh
// prime checks it, so it is right with high probability.
// [Representation.Prove] and [Parametrization.Verify] involve no chance.
package triangular
