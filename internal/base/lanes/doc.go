// Package lanes runs one straight-line program on several sets of complex numbers
// at once, one set in each lane of the processor's vectors.
//
// A [Builder] writes the program. Its instructions are whole loops, such as a batch
// of sums or a Gaussian elimination, so interpreting them costs little. A [Machine]
// holds the registers and runs the program on a [Kernel]: the plain Go one of this
// package, or a vector kernel of package cgo.
//
// No lane affects another. So a result does not depend on which lane computed it, or
// on what the others held. Kernels may round differently from each other.
//
// # Numbers
//
// The real and the imaginary part of a number are each an unevaluated sum of up to
// four float64 limbs, of falling size. Two limbs make a double-double. A sum of
// products is gathered in one accumulator for each limb. The rounding error of each
// operation is itself a float64, and is passed down to the next accumulator, so only
// the last one ever rounds.
//
// In a ball [Format], each number also has a radius, and the result of [Builder.Products],
// [Builder.Sums], [Builder.MulAdd], [Builder.MulSub] and [Builder.Multiply] holds the
// exact result for every choice of points in the operands. The radius adds up
//
//   - |a|·rad(b) + rad(a)·(|b| + rad(b)) for each product a·b;
//   - the products of limbs that are too small to be formed;
//   - 2^−53 times each value that the last accumulator takes, which bounds its roundings;
//   - 2^−900, which outweighs all underflow;
//
// and is then enlarged by 2^−20 of itself, for its own roundings. After an overflow, a
// limb or the radius is not finite.
package lanes
