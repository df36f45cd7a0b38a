package certify

import (
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// solve solves A·X = B by Gaussian elimination on midpoints, at the working precision.
// The rows are those of (A | B); it permutes them and leaves X in place of B. It reports
// false if A is singular.
func solve(w *eval.Workspace, rows [][]ball.Complex) (bool, error) {
	n := len(rows)
	var t ball.Complex
	subtract := func(row []ball.Complex, factor *ball.Complex, pivot []ball.Complex) error {
		for j := 0; j < len(pivot) && !factor.Size().IsZero(); j++ {
			w.Sub(&row[j], &row[j], w.Mul(&t, factor, &pivot[j]))
		}
		return w.Poll()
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
func augment(a []ball.Complex, n, more int) [][]ball.Complex {
	rows, all := make([][]ball.Complex, n), make([]ball.Complex, n*(n+more))
	for i := range rows {
		rows[i] = all[i*(n+more):][:n+more]
		copy(rows[i], a[i*n:][:n])
	}
	return rows
}
