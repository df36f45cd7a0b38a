package zerodim_test

import (
	"context"
	"fmt"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/janet/module"
	"github.com/zerodim-go/zerodim/linalg"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

// hollow returns the values of a type that a careless caller may pass: the zero value, a
// pointer to one, and a slice of one of those. It adds the proper values of that type, so
// that a call gets past the check of its other arguments.
func hollow(typ reflect.Type, proper []any) (values []reflect.Value) {
	for _, x := range proper {
		if reflect.TypeOf(x).AssignableTo(typ) {
			values = append(values, reflect.ValueOf(x))
		}
	}
	switch {
	case typ == reflect.TypeFor[context.Context]():
		return values
	case typ.Kind() == reflect.Pointer:
		values = append(values, reflect.New(typ.Elem()))
	case typ.Kind() == reflect.Slice:
		for _, element := range hollow(typ.Elem(), proper) {
			values = append(values, reflect.Append(reflect.Zero(typ), element))
		}
	}
	return append(values, reflect.Zero(typ))
}

// callHollow calls f with every combination of hollow values after args.
func callHollow(t *testing.T, name string, f reflect.Value, proper []any, args ...reflect.Value) {
	if len(args) < f.Type().NumIn() {
		for _, x := range hollow(f.Type().In(len(args)), proper) {
			callHollow(t, name, f, proper, append(slices.Clip(args), x)...)
		}
		return
	}
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	assert.NotPanics(t, func() { call(args) }, name)
}

func TestNilAndZeroValuesDoNotPanic(t *testing.T) {
	ctx, system := t.Context(), read(t, "x^2 - 2, y - x")
	square, err := numeric.NewSystem(ctx, system)
	require.NoError(t, err)
	sets, err := triangular.Decompose(ctx, system.Ring, system.Equations, nil)
	require.NoError(t, err)
	gf, err := univariate.NewGF(7)
	require.NoError(t, err)
	proper := []any{
		ctx, system, system.Ring, system.Equations, square, sets[0], gf, uint32(7), []uint32{1, 2},
		univariate.New(-2, 0, 1), univariate.Integers(), []*bigint.Int{nil, bigint.NewInt(2)},
		module.Vector(system.Equations),
	}
	for _, f := range []any{
		bigint.NewCRT, linalg.NewModular, linalg.NewSpan,
		module.DropRedundant, module.GroebnerBasis, module.NewSystem, module.Solve, module.Syzygies,
		numeric.Eigenpoints, numeric.Enclose, numeric.NewSet, numeric.NewSystem, numeric.Parametrized,
		triangular.CountRoots, triangular.Decompose, triangular.ElimPolMin, triangular.Generic, triangular.NewSet,
		triangular.Parametrize, triangular.PrimaryDecomposition, triangular.Radical, triangular.Triangular,
		univariate.NewRat, univariate.Rational, univariate.Resultant[*bigint.Int], univariate.Subresultants[*bigint.Int],
	} {
		f := reflect.ValueOf(f)
		callHollow(t, runtime.FuncForPC(f.Pointer()).Name(), f, proper)
	}
	for _, receiver := range []any{
		new(module.Basis), module.Vector{},
		new(numeric.Root), new(numeric.Set), new(numeric.System),
		triangular.Change{}, triangular.Parametrization{}, triangular.Representation{}, new(triangular.Set),
		univariate.Element{}, new(univariate.Field), univariate.GF{}, univariate.Poly{}, univariate.RatPoly{},
	} {
		for method := range reflect.TypeOf(receiver).Methods() {
			callHollow(t, fmt.Sprintf("%T.%s", receiver, method.Name), method.Func, proper)
		}
	}
}

func TestNilAndZeroValuesDoNotPanicInTheMainPackages(t *testing.T) {
	ctx, system := t.Context(), read(t, "x^2 - 2, y - x")
	basis, err := janet.InvolutiveBasis(ctx, system.Ring, system.Equations, nil)
	require.NoError(t, err)
	quotient, err := basis.Quotient(ctx)
	require.NoError(t, err)
	structure, err := basis.Structure(ctx)
	require.NoError(t, err)
	hilbert, err := basis.Hilbert(ctx)
	require.NoError(t, err)
	result, err := zerodim.Solve(ctx, system, nil)
	require.NoError(t, err)
	evaluator, err := numeric.NewEvaluator(ctx, system)
	require.NoError(t, err)
	f := system.Equations[0]
	proper := []any{
		ctx, system, system.Ring, f, f.Monomial(0), poly.Complex{Re: f, Im: f}, poly.NewProblem(system), big.NewRat(1, 2), "x", 3,
		basis, quotient, structure, hilbert, janet.Janet, janet.Pommaret, result, result.Roots[0], evaluator,
		[]complex128{1, 1}, []float64{1, 1}, []byte("{}"), []byte("null"), 'f', strings.NewReader("x"),
	}
	for _, f := range []any{
		zerodim.Solve, zerodim.SolveProblem, zerodim.Certify, zerodim.SolvePolynomial[*big.Float], zerodim.SolvePolynomial[*big.Int],
		zerodim.CertifyFrom[*big.Rat], zerodim.CertifyAll[zerodim.Coordinate], numeric.NewEvaluator,
		poly.NewMonomial, poly.NewRing, poly.NewSystem, poly.NewComplexSystem, poly.NewProblem, poly.ParseOrder,
		parse.Poly, parse.Problem, parse.Read, parse.ReadProblem, parse.System,
		janet.Autoreduce, janet.Class, janet.Eliminate, janet.FGLM, janet.GroebnerBasis, janet.HilbertSeries, janet.Invbase,
		janet.Invlex, janet.InvolutiveBasis, janet.InvolutiveClosure, janet.InvolutiveNormalForm, janet.IsInvolutive,
		janet.Multiplicative, janet.Saturate,
	} {
		f := reflect.ValueOf(f)
		callHollow(t, runtime.FuncForPC(f.Pointer()).Name(), f, proper)
	}
	exempt := []string{
		"Coeff", "Monomial", // of a Poly, they panic on an index out of range, as a slice does
		"Format",        // package fmt supplies its state
		"UnmarshalJSON", // it would overwrite the proper values
	}
	for _, receiver := range []any{
		zerodim.Coordinate{}, new(zerodim.Options), new(zerodim.Result), zerodim.Root{}, new(numeric.Evaluator),
		poly.Complex{}, poly.Monomial{}, poly.Order(0), new(poly.Poly), new(poly.Problem), new(poly.Ring), new(poly.System),
		new(parse.Error), parse.Format(0),
		janet.Arithmetic(0), new(janet.Basis), janet.Classical(0), new(janet.DimensionError), new(janet.Hilbert), janet.IDivision(0),
		new(janet.InfiniteBasisError), new(janet.Quotient), new(janet.Structure),
	} {
		typ := reflect.TypeOf(receiver)
		for method := range typ.Methods() {
			if typ.Kind() == reflect.Pointer {
				if byValue, ok := typ.Elem().MethodByName(method.Name); ok {
					method = byValue // Go itself dereferences the pointer
				}
			}
			if !slices.Contains(exempt, method.Name) {
				callHollow(t, fmt.Sprintf("%T.%s", receiver, method.Name), method.Func, proper)
			}
		}
	}
}

func TestNilAndZeroValuesAreEmpty(t *testing.T) {
	ctx := t.Context()
	for _, c := range []*bigint.CRT{nil, {}} {
		values := []bigint.Int{*bigint.NewInt(5)}
		c.Scaled(bigint.NewInt(3)).Combine(values, nil, 0)
		assert.Zero(t, values[0].Sign())
		assert.True(t, c.Modulus().IsOne())
		assert.Empty(t, c.Residues(bigint.NewInt(5)))
	}
	assert.True(t, bigint.IsPrime(new(bigint.Primes).Next()))

	for _, a := range []*linalg.Modular{nil, {}, linalg.NewModular(0, 0), linalg.NewModular(9, 0)} {
		a.Add(univariate.New(1, 2))
		a.Truncate(1)
		assert.Error(t, a.Reduce(ctx, new(linalg.Macaulay)))
	}
	assert.Error(t, linalg.NewModular(7, 0).Reduce(ctx, nil))
	assert.Error(t, new(linalg.Integer).Reduce(ctx, nil))
	for _, s := range []*linalg.Span{nil, {}} {
		assert.Zero(t, s.Clone().Codimension()+s.Quotient().Codimension()+s.Codimension())
		assert.Len(t, s.Add(nil), 1)
	}

	set := numeric.NewSet(nil, 0)
	assert.Error(t, set.Add(ctx, nil))
	assert.Zero(t, set.Len())
	_, err := new(numeric.System).Certify(ctx, nil)
	assert.Error(t, err)

	f := univariate.New(3, 1)
	assert.Equal(t, big.NewRat(3, 1), f.Eval(nil).Big())
	assert.Empty(t, f.Scale(nil))
	assert.Empty(t, univariate.GF{}.Scale([]uint32{1}, 2))
}
