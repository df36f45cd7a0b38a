// Package parse reads polynomial systems from text.
//
// It tells three formats apart by content: plain equations as people type them,
// msolve files and PHCpack files. Decimals are exact, so 0.1 is 1/10, and I is
// the imaginary unit unless it is declared as a variable.
//
// [Read] and [System] take polynomials. [ReadProblem] and [Problem] also take conditions,
// quotients, roots, angles, and calls pasted from other programs.
//
// Text that has two likely meanings, such as 1,5 or 1/2x, is refused with an
// [Error] that gives the place, the cause and the cure. [Limits] bound the time
// and memory that any input can take. The page docs/input.md lists the accepted
// forms, the refusals and the limits.
package parse

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly"
)

// Options control reading. A nil *Options means the defaults.
type Options struct {
	// Variables declares the variables, greatest first. Any other name is then
	// an error, and a declared name is a variable even if it is I, pi or xy.
	// The default is the header of an msolve file, or else the names that occur,
	// in natural order (x2 before x10).
	Variables []string
	// Parameters are further variables, for a text that declares only its unknowns.
	// Those that occur follow the declared ones. Like those, they may be named I, pi or xy.
	Parameters []string
	// AnyParameter takes every name that such a text does not declare for a parameter.
	AnyParameter bool
	// Order is the monomial order of the ring.
	Order poly.Order
	// Limits bound the input.
	Limits Limits
}

// Input is a system with what was learnt in reading it.
type Input struct {
	System *poly.System
	Format Format
	// Notes are things to tell the user, such as that I was read as the
	// imaginary unit. Each is one line.
	Notes []string
}

// Read reads a system in any of the formats, encoded as UTF-8, UTF-16, UTF-32
// or Windows-1252. The equations keep their order, and those that are
// identically zero are kept too. A fault in the text gives an [*Error].
//
// Read cannot interrupt a call of r.Read that blocks.
func Read(ctx context.Context, r io.Reader, opts *Options) (*Input, error) {
	raw, err := readAll(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	p, err := newParser(ctx, opts)
	if err != nil {
		return nil, err
	}
	return p.read(raw)
}

func readAll(ctx context.Context, r io.Reader, opts *Options) (string, error) {
	if r == nil {
		return "", errors.New("nil reader")
	}
	p, err := newParser(ctx, opts)
	if err != nil {
		return "", err
	}
	return readUpTo(ctx, r, p.Limits.Bytes)
}

// System reads a system from a string, as [Read] does, and drops the notes.
func System(text string, opts *Options) (*poly.System, error) {
	p, err := newParser(context.Background(), opts)
	if err != nil {
		return nil, err
	}
	in, err := p.read(text)
	if err != nil {
		return nil, err
	}
	return in.System, nil
}

// Poly reads one polynomial of the given ring, under the default limits. An
// equation a = b gives a − b.
func Poly(ring *poly.Ring, text string) (_ *poly.Poly, err error) {
	if err := ring.Check(); err != nil {
		return nil, err
	}
	p, err := newParser(context.Background(), nil)
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	p.load(text)
	p.ring, p.single = ring, true
	p.declare(ring.Variables())
	p.survey()
	p.advance()
	terms, _ := p.equation()
	if p.tok.kind != end {
		p.unexpected("the end of the polynomial")
	}
	return p.polynomial(terms), nil
}

// parser holds the state of one call. Its methods report a fault by a panic
// with a bailout, which catch turns into an error.
type parser struct {
	Options
	ctx context.Context
	lexer
	layout
	vocabulary
	budget
	extras

	wide      bool // the text is a problem
	ring      *poly.Ring
	prev, tok token
	open      []token  // the unclosed parentheses
	powers    []power  // a stack of the variable factors of unfinished products
	exponents []int    // scratch for one monomial
	notes     []string // at most one of each kind
	noted     map[string]bool
}

func newParser(ctx context.Context, opts *Options) (*parser, error) {
	p := &parser{ctx: ctx}
	if opts != nil {
		p.Options = *opts
	}
	if err := p.Limits.setDefaults(); err != nil {
		return nil, err
	}
	p.balance = p.Limits.Work
	return p, run.Err(ctx)
}

// load makes raw the text to read.
func (p *parser) load(raw string) {
	if len(raw) > p.Limits.Bytes {
		p.exceed(0, "Bytes", "the input is larger than the limit of %d bytes", p.Limits.Bytes)
	}
	p.lexer = p.decode(raw)
	p.extended = p.wide
}

func (p *parser) read(raw string) (in *Input, err error) {
	defer catch(&err)
	for _, name := range p.Variables {
		if !isName(name) {
			return nil, fmt.Errorf("%q cannot name a variable; use a name such as x, x1, x_1 or x[1]", name)
		}
	}
	p.load(raw)
	p.header()
	p.declare(p.Variables)
	p.survey()
	p.ring, err = poly.NewRing(p.Order, p.variables()...)
	if err == nil {
		p.ring, err = p.ring.WithCharacteristic(p.characteristic)
	}
	if err != nil {
		return nil, err
	}
	p.rehearse()
	system := p.system()
	return &Input{System: system, Format: p.format, Notes: p.notes}, nil
}

// note records a remark, unless one was made with the same format.
func (p *parser) note(format string, args ...any) {
	if p.noted[format] {
		return
	}
	if p.noted == nil {
		p.noted = map[string]bool{}
	}
	p.noted[format] = true
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}
