// Package cgo holds all of the project's C: the bindings to GMP and the vector
// kernels. Each function has a plain Go twin that gives the same results, and
// that is built with the tag purego or when cgo is disabled.
//
// Operands stay in Go memory and are lent to C for one call, so there is
// nothing to free and the collector sees every byte that outlives the call.
//
// On processors with AVX-512 IFMA, the gmp backend multiplies integers of about
// 1,300 to 190,000 bits with a vector kernel of its own, chosen at run time.
//
// The row kernel has an AVX2 form. The kernels that track paths and certify roots,
// several at a time, have AVX2 and AVX-512 forms. Those work in floating point, and
// may round differently from their twin.
//
// A call into C costs some tens of nanoseconds. Package bigint makes it only
// for operands long enough to repay that, and is what most programs want.
//
// The kernels and rows are the inner loops of package linalg. Like those of a BLAS,
// they trust their caller to keep the conditions that their comments state.
package cgo
