package lanes

import (
	"math"
	"unsafe"
)

// Plain returns the kernel in plain Go, which has one lane.
func Plain() Kernel { return Kernel{"plain", 1, runPlain} }

// arithmetic is the inner loops of the plain kernel, on registers of type T.
type arithmetic[T any] interface {
	products(r []T, dst int, pairs []Register)

	// sums computes one bundle. Sum i takes term k from terms[k] if they are shared, and
	// otherwise from terms[4k + i].
	sums(r []T, dst, terms []Register, constants []float64, shared, isComplex bool)

	// mulAdd sets dst[i] to c[i] + sign·x[i]·y[i].
	mulAdd(r []T, n int, dst, c, x, y Span, sign float64)

	// dot returns c + sign·Σ x[i]·y[i].
	dot(r []T, n int, c Register, x, y Span, sign float64) T

	// update subtracts factor·pivot from row, without error bounds.
	update(row, pivot []T, factor *T)

	// scale multiplies a row by factor, without error bounds.
	scale(row []T, factor T)

	// largest returns the greatest |re| + |im| of a leading limb.
	largest(row []T) float64

	invert(x T) T
	conj(x T) T
	point(x T) T // x with a radius of 0
	leading(x *T) complex128
	number(z complex128) T
}

func runPlain(p *Program, code []Instruction, memory []float64) {
	if start := unsafe.Pointer(&memory[0]); p.Format == (Format{Limbs: 1}) {
		interpret(floats{}, p, code, unsafe.Slice((*complex128)(start), p.registers))
	} else {
		interpret(expansions(p.Format), p, code, unsafe.Slice((*expansion)(start), p.registers))
	}
}

func interpret[T any](a arithmetic[T], p *Program, code []Instruction, r []T) {
	for i := range code {
		in := &code[i]
		n := int(in.N)
		switch in.Op {
		case opProducts:
			a.products(r, int(in.Dst.At), p.Indices[in.From:][:2*n])
		case opSums, opSharedSums, opComplexSums, opSharedComplexSums:
			shared, isComplex := in.Op == opSharedSums || in.Op == opSharedComplexSums, in.Op >= opComplexSums
			terms, words := int(in.M), int(in.M)*bundleSize*p.Format.constantSize(isComplex)
			if !shared {
				terms *= bundleSize
			}
			for k := range n {
				indices := p.Indices[int(in.From)+k*(bundleSize+terms):][:bundleSize+terms]
				a.sums(r, indices[:bundleSize], indices[bundleSize:], p.Constants[int(in.Constants)+k*words:][:words], shared, isComplex)
			}
		case opMulAdd:
			a.mulAdd(r, n, in.Dst, in.C, in.A, in.B, 1)
		case opMulSub:
			a.mulAdd(r, n, in.Dst, in.C, in.A, in.B, -1)
		case opMultiply:
			for i := int(in.From); i < int(in.To); i++ {
				for j := range n {
					r[in.Dst.at(i)+j] = a.dot(r, int(in.M), Zero, Register(in.A.at(i)).Row(), Span{in.B.At.Plus(j), in.B.Step}, 1)
				}
			}
		case opConj:
			for i := range n {
				r[in.Dst.at(i)] = a.conj(r[in.A.at(i)])
			}
		case opInvert:
			for i := range n {
				r[in.Dst.at(i)] = a.invert(r[in.A.at(i)])
			}
		case opSelect:
			if real(a.leading(&r[in.B.At])) != 0 {
				for i := range n {
					r[in.Dst.at(i)] = r[in.A.at(i)]
				}
			}
		case opNormalize:
			normalize(a, r[in.Dst.At:][:n])
		case opMeasure:
			var total float64
			for i := range n {
				total += norm(a.leading(&r[in.A.at(i)])) / max(norm(a.leading(&r[in.B.at(i)])), norm(a.leading(&r[in.C.at(i)])), measureFloor)
			}
			r[in.Dst.At] = a.number(complex(total, 0))
		case opEliminate:
			eliminate(a, in, r)
		case opSubstitute:
			// The unknowns are counted from the last, which needs no other.
			for k := int(in.From); k < int(in.To); k++ {
				i := int(in.M) - 1 - k
				row := Register(in.Dst.at(i))
				for j := int(in.M); j < n; j++ {
					r[row.Plus(j)] = a.point(a.dot(r, k, row.Plus(j), row.Plus(i+1).Row(), Span{Register(in.Dst.at(i+1) + j), in.Dst.Step}, -1))
				}
			}
		}
	}
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func normalize[T any](a arithmetic[T], x []T) {
	var largest float64
	for i := range x {
		if size := norm(a.leading(&x[i])); size > largest {
			largest = size
		}
	}
	a.scale(x, a.number(complex(1/math.Sqrt(largest), 0)))
	for i := range x {
		if abs1(a.leading(&x[i])) < Floor {
			x[i] = a.number(Floor)
		}
	}
}

// eliminate clears the columns From to To − 1 below the diagonal, and divides their
// rows by their pivots. The registers A hold the reciprocal of each row's size.
func eliminate[T any](a arithmetic[T], in *Instruction, r []T) {
	n, weights := int(in.M), r[in.A.At:]
	row := func(i int) []T { return r[in.Dst.at(i):][:in.N] }
	for i := 0; in.From == 0 && i < n; i++ {
		weights[i] = a.number(complex(1/a.largest(row(i)[:n]), 0))
	}
	for k := int(in.From); k < int(in.To); k++ {
		pivot := row(k)
		best, size := k, pivotSlack*abs1(a.leading(&pivot[k]))*real(a.leading(&weights[k]))
		for i := k + 1; i < n; i++ {
			if s := abs1(a.leading(&r[in.Dst.at(i)+k])) * real(a.leading(&weights[i])); s > size {
				best, size = i, s
			}
		}
		if other := row(best); best != k {
			weights[best] = weights[k]
			for j := k; j < len(pivot); j++ {
				pivot[j], other[j] = other[j], pivot[j]
			}
		}
		a.scale(pivot[k+1:], a.invert(pivot[k]))
		for i := k + 1; i < n; i++ {
			row := row(i)
			a.update(row[k+1:], pivot[k+1:], &row[k])
		}
	}
}
