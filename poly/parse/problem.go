package parse

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/zerodim-go/zerodim/poly"
)

// ProblemInput is a problem with what was learnt in reading it.
type ProblemInput struct {
	Problem *poly.Problem
	Format  Format
	Notes   []string // as in Input

	// Undeclared are the parameters that were added to the declared variables.
	Undeclared []string
}

// ReadProblem is [Read] for text that need not be polynomial. It also takes ≠ and
// inequalities, quotients, roots, π, sines, cosines and tangents, and calls pasted from
// Mathematica and SymPy. Text that Read accepts has the same meaning here.
func ReadProblem(ctx context.Context, r io.Reader, opts *Options) (*ProblemInput, error) {
	raw, err := readAll(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	return readProblem(ctx, raw, opts)
}

// Problem reads a problem from a string, as [ReadProblem] does, and drops the notes.
func Problem(text string, opts *Options) (*poly.Problem, error) {
	in, err := readProblem(context.Background(), text, opts)
	if err != nil {
		return nil, err
	}
	return in.Problem, nil
}

// readProblem turns to the wider grammar only where that of systems fails.
func readProblem(ctx context.Context, raw string, opts *Options) (*ProblemInput, error) {
	for wide := false; ; wide = true {
		p, err := newParser(ctx, opts)
		if err != nil {
			return nil, err
		}
		p.wide = wide
		in, err := p.read(raw)
		if fault, ok := errors.AsType[*Error](err); ok && !fault.limit && !wide {
			continue
		} else if err != nil {
			return nil, err
		}
		return &ProblemInput{p.problem(in.System), in.Format, in.Notes, p.undeclared}, nil
	}
}

// extras is what a problem has beyond its system. Each expression that is no polynomial
// becomes a new variable of the ring as it is read, so the arithmetic stays polynomial.
type extras struct {
	symbols    []poly.Symbol
	conditions []poly.Condition
	real       bool
	undeclared []string
	loneName   token // the last equation, if that was just a name
}

// move puts the polynomials that are not nil into the current ring.
func (p *parser) move(parts ...**poly.Poly) {
	for _, f := range parts {
		if *f != nil && (*f).Ring() != p.ring {
			*f = (*f).In(p.ring)
		}
	}
}

// problem returns the system with the symbols and conditions, all in the final ring.
func (p *parser) problem(system *poly.System) *poly.Problem {
	for i := range p.symbols {
		p.move(&p.symbols[i].Argument, &p.symbols[i].Imaginary)
	}
	for i := range p.conditions {
		p.move(&p.conditions[i].Poly, &p.conditions[i].Imaginary)
	}
	return &poly.Problem{System: system, Conditions: p.conditions, Symbols: p.symbols, Real: p.real}
}

// symbol returns the variable for a function of an argument. A new one is named by the text
// from an offset up to the token at hand.
func (p *parser) symbol(s poly.Symbol, argument expansion, from int) factor {
	if s.Function != poly.Pi {
		s.Argument, s.Imaginary = p.polynomials(argument)
	}
	same := func(f, g *poly.Poly) bool {
		return f == nil && g == nil || f != nil && g != nil && f.Len() == g.Len() && (f.IsZero() || f.Monomial(0) == g.Monomial(0)) && f.In(p.ring).Equal(g)
	}
	p.spend(termPrice * int64(p.ring.NumVars()))
	i := slices.IndexFunc(p.symbols, func(old poly.Symbol) bool {
		return old.Function == s.Function && old.Index == s.Index && same(old.Argument, s.Argument) && same(old.Imaginary, s.Imaginary)
	})
	if i < 0 {
		if s.Variable = p.ring.NumVars(); s.Variable >= p.Limits.Variables {
			p.exceed(from, "Variables", "the number of variables, quotients, roots and sines is above the limit of %d", p.Limits.Variables)
		}
		name := clip(p.src[from:p.prev.endPos()])
		if s.Function == poly.Reciprocal {
			name = "1/(" + name + ")"
		}
		i, p.ring, p.symbols = len(p.symbols), p.ring.Extend(name), append(p.symbols, s)
	}
	return factor{kind: name, power: power{p.symbols[i].Variable, 1}}
}

// expand returns a factor as an expansion.
func (p *parser) expand(f factor) expansion {
	switch f.kind {
	case number:
		return withoutZeros([]term{p.term(f.fraction, nil, false)})
	case name:
		return expansion{p.term(fraction{}, []power{f.power}, false)}
	}
	return f.expansion
}

// inverse returns 1/f, for an f that is no number and starts at an offset.
func (p *parser) inverse(f factor, from int) factor {
	e := 1
	if f.kind == name {
		if e, f.exponent = f.exponent, 1; e == 0 {
			return factor{kind: number}
		}
	}
	f = p.symbol(poly.Symbol{Function: poly.Reciprocal}, p.expand(f), from)
	f.exponent = e
	return f
}

// difference returns a − b.
func (p *parser) difference(a, b expansion) expansion {
	return p.collect(p.appendProducts(p.appendProducts(nil, a, p.term(fraction{}, nil, false)), b, p.term(fraction{}, nil, true)))
}

// relate records the condition that a relation makes of two sides.
func (p *parser) relate(left expansion, r relation, right expansion) {
	if r.reversed {
		left, right = right, left
	}
	c := poly.Condition{Relation: r.Relation}
	c.Poly, c.Imaginary = p.polynomials(p.difference(left, right))
	p.conditions = append(p.conditions, c)
}

// relation is what a sign demands of the left side less the right, or of the reverse.
type relation struct {
	poly.Relation
	reversed bool
}

// relationOf takes a sign, or the name of a function of SymPy.
func relationOf(text string) (r relation, ok bool) {
	switch text {
	case "!=", "≠", "/=", "~=", "<>", "Ne":
		return relation{poly.NonZero, false}, true
	case ">", "Gt":
		return relation{poly.Positive, false}, true
	case "<", "Lt":
		return relation{poly.Positive, true}, true
	case ">=", "≥", "⩾", "≧", "Ge":
		return relation{poly.NonNegative, false}, true
	case "<=", "≤", "⩽", "≦", "Le":
		return relation{poly.NonNegative, true}, true
	}
	return r, false
}

func (t token) isRelation() bool {
	_, ok := relationOf(t.text)
	return ok && t.kind == equals
}

// chain reads the rest of a condition, or of a chain of inequalities, after its first side.
func (p *parser) chain(terms []term) {
	if lone := p.loneName; lone.kind == name && p.prev == p.first && p.prev.kind == name && p.first.gap != newline {
		sign := " " + p.tok.text + " "
		p.fail(lone.pos, "this may be an equation, or share the condition after it",
			"write "+lone.text+sign+"…, "+p.first.text+sign+"… for two conditions, and "+lone.text+" = 0 for an equation")
	}
	p.hasEquals, p.blame = true, p.first.pos
	for left, first := p.collect(terms), p.tok; p.tok.kind == equals; {
		before, _ := relationOf(first.text)
		r, ok := relationOf(p.tok.text)
		if p.tok != first && (!ok || r.Relation == poly.NonZero || before.Relation == poly.NonZero) {
			p.fail(p.tok.pos, "only <, <=, > and >= make a chain", "put a comma between the conditions")
		}
		p.advance()
		terms = p.sum(nil, false)
		p.blame = p.first.pos
		right := p.collect(terms)
		p.relate(left, r, right)
		left = right
	}
}
