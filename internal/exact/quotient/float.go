package quotient

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/linalg"
)

// Float returns the matrix of each variable x, for a traced basis and its pattern.
// Row k holds the coordinates of x times standard monomial k.
//
// It replays the completion in float64, so the basis is never lifted to Q. The
// modular run has already said which entries are zero and where the pivots are, and
// no rank is decided by a tolerance. The result carries no guarantee.
func Float(ctx context.Context, basis *completion.Basis, pattern *completion.Quotient) ([]*mat.Dense, error) {
	size := len(pattern.Standard)
	if err := run.Reserve(ctx, 8*int64(len(pattern.Product)+6)*int64(size)*int64(size)); err != nil {
		return nil, err
	}
	var a arithmetic
	if err := basis.Replay(ctx, &a); err != nil {
		return nil, err
	}
	m := matrices[float64]{pattern, func(i int) []float64 { return a.polys[pattern.Border[i].Poly] }}
	dense := make([]*mat.Dense, m.NumVars())
	for v := range dense {
		dense[v] = mat.NewDense(size, size, nil)
		for k := range size {
			row, column := dense[v].RawRowView(k), m.column(v, k)
			if column.unit >= 0 {
				row[column.unit] = 1
			}
			for i, at := range column.rows {
				row[at] = -column.coeffs[1+i]
			}
		}
	}
	return dense, nil
}

// arithmetic is a linalg.Arithmetic for matrices whose support is known.
type arithmetic struct{ polys [][]float64 }

func (a *arithmetic) Add(coeffs []bigint.Int) {
	longest := 0
	for i := range coeffs {
		longest = max(longest, coeffs[i].BitLen())
	}
	p := make([]float64, len(coeffs))
	var f big.Float
	for i := range coeffs {
		p[i], _ = f.SetMantExp(f.SetPrec(53).SetInt(coeffs[i].Big()), -longest).Float64()
	}
	a.polys = append(a.polys, p)
}

func (a *arithmetic) Reduce(ctx context.Context, m *linalg.Macaulay) error {
	if err := run.Reserve(ctx, 8*int64(len(m.Rows))*int64(m.Free)); err != nil {
		return err
	}
	rows := make([][]float64, len(m.Rows))
	if len(m.Columns)*len(rows) < 1<<16 {
		ctx = run.Serial(ctx)
	}
	err := run.For(ctx, (len(rows)+lanes-1)/lanes, func(_, i int) error {
		a.remainders(m, m.Rows[i*lanes:min(len(rows), (i+1)*lanes)], rows[i*lanes:])
		return nil
	})
	if err == nil && m.Echelon {
		err = eliminate(ctx, rows, m.Support)
	}
	if err != nil {
		return err
	}
	for i, support := range m.Support {
		p := make([]float64, len(support))
		for k, c := range support {
			p[k] = rows[i][c] / rows[i][support[0]]
		}
		a.polys = append(a.polys, p)
	}
	return nil
}

// lanes rows are reduced together, which shares the cost of reading a reducer.
const lanes = 4

// remainders reduces some rows. Each is divided by the largest entry that
// occurred, so that all have rounding errors of one size, and a row that should
// be zero is too small to become a pivot.
func (a *arithmetic) remainders(m *linalg.Macaulay, rows []linalg.Row, out [][]float64) {
	block := make([][lanes]float64, len(m.Reducers)+m.Free)
	for lane, row := range rows {
		for k, c := range a.polys[row.Poly] {
			block[m.Columns[row.Start+k]][lane] = c
		}
	}
	for lead, reducer := range m.Reducers {
		f := block[lead]
		if f == [lanes]float64{} {
			continue
		}
		tail := a.polys[reducer.Poly][1:]
		for k, column := range m.Columns[reducer.Start+1:][:len(tail)] {
			c, b := tail[k], &block[column]
			b[0], b[1], b[2], b[3] = b[0]-c*f[0], b[1]-c*f[1], b[2]-c*f[2], b[3]-c*f[3]
		}
	}
	for lane := range rows {
		largest := math.SmallestNonzeroFloat64
		for c := range block {
			largest = max(largest, math.Abs(block[c][lane]))
		}
		out[lane] = make([]float64, m.Free)
		for c := range out[lane] {
			out[lane][c] = block[len(m.Reducers)+c][lane] / largest
		}
	}
}

// eliminate is Gauss–Jordan elimination on the known leading columns, with
// partial pivoting. It leaves the row of each support in that support's place.
func eliminate(ctx context.Context, rows [][]float64, supports [][]uint32) error {
	for k, support := range supports {
		lead, best := support[0], k
		for i := k; i < len(rows); i++ {
			if math.Abs(rows[i][lead]) > math.Abs(rows[best][lead]) {
				best = i
			}
		}
		rows[k], rows[best] = rows[best], rows[k]
		pivot := rows[k][lead:]
		for i, row := range rows {
			if i != k && row[lead] != 0 {
				floats.AddScaled(row[lead:], -row[lead]/pivot[0], pivot)
			}
		}
		if err := run.Err(ctx); err != nil {
			return err
		}
	}
	return nil
}
