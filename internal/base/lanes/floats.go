package lanes

import "math"

// floats is the arithmetic of one limb without a radius.
type floats struct{}

func times(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

func (floats) products(r []complex128, dst int, pairs []Register) {
	for k := range len(pairs) / 2 {
		r[dst+k] = r[pairs[2*k]] * r[pairs[2*k+1]]
	}
}

func (floats) sums(r []complex128, dst, terms []Register, c []float64, shared, isComplex bool) {
	var s0, s1, s2, s3 complex128
	switch {
	case shared && isComplex:
		for k, t := range terms {
			x, c := r[t], (*[8]float64)(c[8*k:])
			s0, s1, s2, s3 = s0+x*complex(c[0], c[1]), s1+x*complex(c[2], c[3]), s2+x*complex(c[4], c[5]), s3+x*complex(c[6], c[7])
		}
	case shared:
		for k, t := range terms {
			x, c := r[t], (*[4]float64)(c[4*k:])
			s0, s1, s2, s3 = s0+times(x, c[0]), s1+times(x, c[1]), s2+times(x, c[2]), s3+times(x, c[3])
		}
	case isComplex:
		for k := 0; k < len(terms); k += 4 {
			t, c := (*[4]Register)(terms[k:]), (*[8]float64)(c[2*k:])
			s0, s1, s2, s3 = s0+r[t[0]]*complex(c[0], c[1]), s1+r[t[1]]*complex(c[2], c[3]), s2+r[t[2]]*complex(c[4], c[5]), s3+r[t[3]]*complex(c[6], c[7])
		}
	default:
		for k := 0; k < len(terms); k += 4 {
			t, c := (*[4]Register)(terms[k:]), (*[4]float64)(c[k:])
			s0, s1, s2, s3 = s0+times(r[t[0]], c[0]), s1+times(r[t[1]], c[1]), s2+times(r[t[2]], c[2]), s3+times(r[t[3]], c[3])
		}
	}
	r[dst[0]], r[dst[1]], r[dst[2]], r[dst[3]] = s0, s1, s2, s3
}

func (floats) mulAdd(r []complex128, n int, dst, c, x, y Span, sign float64) {
	for i := range n {
		r[dst.at(i)] = r[c.at(i)] + times(r[x.at(i)]*r[y.at(i)], sign)
	}
}

func (floats) dot(r []complex128, n int, c Register, x, y Span, sign float64) complex128 {
	var sum complex128
	for i := range n {
		sum += r[x.at(i)] * r[y.at(i)]
	}
	return r[c] + times(sum, sign)
}

func (floats) update(row, pivot []complex128, factor *complex128) {
	if f := *factor; f != 0 {
		row = row[:len(pivot)]
		for j, c := range pivot {
			row[j] -= f * c
		}
	}
}

func (floats) scale(row []complex128, factor complex128) {
	for j := range row {
		row[j] *= factor
	}
}

func (floats) largest(row []complex128) float64 {
	var bits uint64 // which order as the sizes do, and need no branch
	for _, z := range row {
		bits = max(bits, math.Float64bits(abs1(z)))
	}
	return math.Float64frombits(bits)
}

func (floats) invert(z complex128) complex128 {
	scale := 1 / abs1(z) // which keeps the squares in range
	z = times(z, scale)
	return times(complex(real(z), -imag(z)), scale/norm(z))
}

func (floats) conj(z complex128) complex128     { return complex(real(z), -imag(z)) }
func (floats) point(z complex128) complex128    { return z }
func (floats) leading(z *complex128) complex128 { return *z }
func (floats) number(z complex128) complex128   { return z }
