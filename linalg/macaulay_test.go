package linalg

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// problem is a Macaulay matrix with its coefficients. The first polynomials are
// the reducers.
type problem struct {
	m     Macaulay
	polys [][]bigint.Int
}

// randomProblem has low rank half of the time. With monic, the reducers lead with 1.
func randomProblem(rng *rand.Rand, monic bool, bits uint) problem {
	reducible, free := rng.IntN(12), 1+rng.IntN(24)
	q := problem{m: Macaulay{Free: free, Echelon: rng.IntN(3) > 0}}
	add := func(lead, from int, one bool) Row {
		row := Row{len(q.polys), len(q.m.Columns)}
		q.m.Columns = append(q.m.Columns, uint32(lead))
		for c := from; c < reducible+free; c++ {
			if rng.IntN(3) == 0 && c != lead && (q.m.Echelon || c != reducible) {
				q.m.Columns = append(q.m.Columns, uint32(c))
			}
		}
		coeffs := make([]bigint.Int, len(q.m.Columns)-row.Start)
		for j := range coeffs {
			coeffs[j].SetInt64(1-2*rng.Int64N(2)).Lsh(&coeffs[j], rng.UintN(bits)).Add(&coeffs[j], bigint.NewInt(3*rng.Int64N(3)))
		}
		if one {
			coeffs[0].SetInt64(1)
		}
		q.polys = append(q.polys, coeffs)
		return row
	}
	for c := range reducible {
		q.m.Reducers = append(q.m.Reducers, add(c, c, monic))
	}
	distinct := 1 + rng.IntN(20)
	for i := range distinct + rng.IntN(2)*rng.IntN(120) {
		switch {
		case i >= distinct:
			q.m.Rows = append(q.m.Rows, q.m.Rows[rng.IntN(i)])
		case q.m.Echelon:
			q.m.Rows = append(q.m.Rows, add(rng.IntN(reducible+free), 0, false))
		default:
			q.m.Rows = append(q.m.Rows, add(reducible, 0, true))
		}
	}
	rng.Shuffle(len(q.m.Rows), func(i, j int) { q.m.Rows[i], q.m.Rows[j] = q.m.Rows[j], q.m.Rows[i] })
	return q
}

// textbook reduces dense rows of fractions, modulo p unless that is 0. It returns
// the support and the monic coefficients.
func (q problem) textbook(p int64) (support [][]uint32, coeffs [][]string) {
	normal := func(x *big.Rat) *big.Rat {
		if modulus := big.NewInt(p); p != 0 {
			residue := new(big.Int).ModInverse(x.Denom(), modulus)
			x.SetInt(residue.Mod(residue.Mul(residue, x.Num()), modulus))
		}
		return x
	}
	dense := func(row Row) []big.Rat {
		entries := make([]big.Rat, len(q.m.Reducers)+q.m.Free)
		for j := range q.polys[row.Poly] {
			normal(entries[q.m.Columns[row.Start+j]].SetInt(q.polys[row.Poly][j].Big()))
		}
		return entries
	}
	lead := func(row []big.Rat) int { return slices.IndexFunc(row, func(x big.Rat) bool { return x.Sign() != 0 }) }
	eliminate := func(row, pivot []big.Rat) {
		factor := new(big.Rat).Quo(&row[lead(pivot)], &pivot[lead(pivot)])
		for c := 0; c < len(row) && factor.Sign() != 0; c++ {
			normal(row[c].Sub(&row[c], new(big.Rat).Mul(factor, &pivot[c])))
		}
	}
	var results [][]big.Rat
	seen := map[Row]bool{}
	for _, r := range q.m.Rows {
		if q.m.Echelon && seen[r] {
			continue
		}
		seen[r] = true
		row := dense(r)
		for _, reducer := range q.m.Reducers {
			eliminate(row, dense(reducer))
		}
		if row = row[len(q.m.Reducers):]; q.m.Echelon {
			for _, pivot := range results {
				eliminate(row, pivot)
			}
			if lead(row) < 0 {
				continue
			}
			for _, pivot := range results {
				eliminate(pivot, row)
			}
		}
		results = append(results, row)
	}
	slices.SortStableFunc(results, func(a, b []big.Rat) int { return lead(a) - lead(b) })
	support, coeffs = make([][]uint32, len(results)), make([][]string, len(results))
	for i, row := range results {
		for c := range row {
			if row[c].Sign() != 0 {
				support[i] = append(support[i], uint32(c))
				coeffs[i] = append(coeffs[i], normal(new(big.Rat).Quo(&row[c], &row[lead(row)])).RatString())
			}
		}
	}
	return support, coeffs
}

// solve reduces the matrix in an empty arithmetic, on the given support if any.
func (q problem) solve(ctx context.Context, a Arithmetic, support [][]uint32) ([][]uint32, [][]string, error) {
	for _, coeffs := range q.polys {
		a.Add(coeffs)
	}
	q.m.Support = support
	if err := a.Reduce(ctx, &q.m); err != nil {
		return nil, nil, err
	}
	coeffs := make([][]string, len(q.m.Support))
	for i := range coeffs {
		switch a := a.(type) {
		case *Modular:
			for _, c := range a.Residues(len(q.polys) + i) {
				coeffs[i] = append(coeffs[i], big.NewInt(int64(c)).String())
			}
		case *Integer:
			row := a.Coefficients(len(q.polys) + i)
			for j := range row {
				coeffs[i] = append(coeffs[i], new(big.Rat).SetFrac(row[j].Big(), row[0].Big()).RatString())
			}
		}
	}
	return q.m.Support, coeffs, nil
}

func TestMacaulayReductionIsTheTextbooks(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := []uint32{0, 0, 2, 3, 1<<31 - 1}[rng.IntN(5)]
		q := randomProblem(rng, p != 0, []uint{4, 4, 90}[rng.IntN(3)])
		var a Arithmetic = new(Integer)
		if p != 0 {
			field := NewModular(p, seed)
			a, field.Exhaustive = field, rng.IntN(3) == 0
		}
		ctx := run.With(t.Context(), run.Settings{Threads: 1 + rng.IntN(3), PlainKernel: rng.IntN(2) == 0})
		support, coeffs, err := q.solve(ctx, a, nil)
		require.NoError(t, err)
		wantSupport, want := q.textbook(int64(p))
		require.Equal(t, wantSupport, support, "seed %d", seed)
		require.Equal(t, want, coeffs, "seed %d", seed)
	}
}

func TestResultsAreLaidOutOnARecordedSupport(t *testing.T) {
	q := problem{
		Macaulay{Rows: []Row{{0, 0}}, Free: 4, Columns: []uint32{1, 3}, Echelon: true},
		[][]bigint.Int{{*bigint.NewInt(-2), *bigint.NewInt(-6)}},
	}
	for _, fresh := range []func() Arithmetic{
		func() Arithmetic { return new(Integer) },
		func() Arithmetic { return NewModular(101, 0) },
	} {
		_, coeffs, err := q.solve(t.Context(), fresh(), [][]uint32{{1, 2, 3}})
		require.NoError(t, err)
		require.Equal(t, [][]string{{"1", "0", "3"}}, coeffs)
		for _, support := range [][][]uint32{{{1, 2}}, {{0, 1, 3}}, {{3}}, {{1, 3}, {2}}} {
			_, _, err := q.solve(t.Context(), fresh(), support)
			require.ErrorIs(t, err, ErrSupport)
		}
	}
}

func TestIntegerResultsArePrimitive(t *testing.T) {
	for seed := range uint64(50) {
		q, a := randomProblem(rand.New(rand.NewPCG(seed, 6)), false, 200), new(Integer)
		support, _, err := q.solve(t.Context(), a, nil)
		require.NoError(t, err)
		for i := range support {
			row, content := a.Coefficients(len(q.polys)+i), new(bigint.Int)
			for j := range row {
				content.GCD(nil, nil, content, &row[j])
			}
			require.True(t, content.IsOne() && row[0].Sign() > 0)
		}
	}
}
