package numeric

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func maxAbs1(x []complex128) float64 {
	var size float64
	for _, z := range x {
		size = max(size, abs1(z))
	}
	return size
}

func finite(x []complex128) bool {
	return !slices.ContainsFunc(x, func(z complex128) bool { return cmplx.IsInf(z) || cmplx.IsNaN(z) })
}

// solveFloat solves A·X = B by Gaussian elimination. The rows are those of
// (A | B); it permutes them and leaves X in place of B. It reports false if A
// is singular. gonum has no complex solver.
func solveFloat(rows [][]complex128) bool {
	n := len(rows)
	for k := range n {
		best, size := k, 0.0
		for i := k; i < n; i++ {
			if s := abs1(rows[i][k]); s > size {
				best, size = i, s
			}
		}
		if !(size > 1e-300) {
			return false
		}
		rows[k], rows[best] = rows[best], rows[k]
		// Scaling first keeps the squares in range.
		scale := 1 / size
		re, im := real(rows[k][k])*scale, imag(rows[k][k])*scale
		scale /= re*re + im*im
		inverse, pivot := complex(re*scale, -im*scale), rows[k][k+1:]
		for j := range pivot {
			pivot[j] *= inverse
		}
		for _, row := range rows[k+1:] {
			if factor := row[k]; factor != 0 {
				row = row[k+1:][:len(pivot)]
				for j, c := range pivot {
					row[j] -= factor * c
				}
			}
		}
	}
	for k := n - 1; k > 0; k-- {
		solved := rows[k][n:]
		for _, row := range rows[:k] {
			factor, rest := row[k], row[n:][:len(solved)]
			for j, c := range solved {
				rest[j] -= factor * c
			}
		}
	}
	return true
}

// solve is solveFloat for the midpoints of balls, at the working precision.
func (w *workspace) solve(rows [][]ball.Complex) (bool, error) {
	n := len(rows)
	var t ball.Complex
	subtract := func(row []ball.Complex, factor *ball.Complex, pivot []ball.Complex) error {
		for j := 0; j < len(pivot) && !factor.Size().IsZero(); j++ {
			w.Sub(&row[j], &row[j], w.Mul(&t, factor, &pivot[j]))
		}
		return w.poll()
	}
	for k := range n {
		best := k
		for i := k; i < n; i++ {
			if rows[best][k].Size().Less(rows[i][k].Size()) {
				best = i
			}
		}
		rows[k], rows[best] = rows[best], rows[k]
		if !w.Inv(&t, rows[k][k].SetRadius(ball.Mag{})) {
			return false, nil
		}
		pivot := rows[k][k+1:]
		for j := range pivot {
			w.Mul(&pivot[j], &pivot[j], &t).SetRadius(ball.Mag{})
		}
		for _, row := range rows[k+1:] {
			if err := subtract(row[k+1:], &row[k], pivot); err != nil {
				return false, err
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		midpoints(rows[k][n:])
		for _, row := range rows[:k] {
			if err := subtract(row[n:], &row[k], rows[k][n:]); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// midpoints sets every radius to 0 and returns x.
func midpoints(x []ball.Complex) []ball.Complex {
	for i := range x {
		x[i].SetRadius(ball.Mag{})
	}
	return x
}

// augment returns the rows of the n×n matrix a, each with room for more entries.
func augment[T any](a []T, n, more int) [][]T {
	rows, all := make([][]T, n), make([]T, n*(n+more))
	for i := range rows {
		rows[i] = all[i*(n+more):][:n+more]
		copy(rows[i], a[i*n:][:n])
	}
	return rows
}
