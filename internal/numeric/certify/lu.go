package certify

import (
	"unsafe"

	"github.com/zerodim-go/zerodim/internal/base/run"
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
		return run.Err(w.Ctx)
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

// newJacobian returns balls that hold the Jacobian on x, row by row.
func (s *System) newJacobian(w *eval.Workspace, x []ball.Complex) ([]ball.Complex, error) {
	if err := reserveBalls(w, s.N, s.N); err != nil {
		return nil, err
	}
	jacobian, err := await(w, s, func() []ball.Complex { return make([]ball.Complex, s.N*s.N) })
	if err != nil {
		return nil, err
	}
	return jacobian, s.jacobian(w, jacobian, x)
}

// augmented returns the rows of the Jacobian on x, each with room for more entries.
func (s *System) augmented(w *eval.Workspace, x []ball.Complex, more int) ([][]ball.Complex, error) {
	n := s.N
	jacobian, err := s.newJacobian(w, x)
	if err == nil {
		err = reserveBalls(w, n, n+more)
	}
	rows := make([][]ball.Complex, n)
	for i := 0; i < n && err == nil; i++ {
		rows[i] = make([]ball.Complex, n+more)
		copy(rows[i], jacobian[i*n:][:n])
		err = run.Err(w.Ctx)
	}
	return rows, err
}

// await runs a job that takes time for each entry of the Jacobian of s and cannot be
// interrupted, such as compiling a program. For a large system, cancellation does not wait
// for it.
func await[T any](w *eval.Workspace, s *System, job func() T) (T, error) {
	if s.N < 128 {
		return job(), nil
	}
	return run.Await(w.Ctx, job)
}

// reserveBalls asks for the memory of a matrix of zeros.
func reserveBalls(w *eval.Workspace, rows, columns int) error {
	return run.Reserve(w.Ctx, int64(rows)*int64(columns)*int64(unsafe.Sizeof(ball.Complex{})))
}
