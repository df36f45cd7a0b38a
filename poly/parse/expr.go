package parse

// The grammar, which is evaluated as it is read:
//
//	equation = sum [ "=" sum ]
//	sum      = product { sign product }
//	product  = factor { [ "*" | "/" ] factor }
//	factor   = { sign } atom [ "^" exponent | superscript ]
//	exponent = { sign } ( number | "(" sum ")" | "{" sum "}" )
//	atom     = number | name | "(" sum ")"
//
// A problem also has chains of inequalities (problem.go) and functions (function.go).

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/poly"
)

func (p *parser) advance() {
	p.prev, p.tok = p.tok, p.next()
	p.poll(termPrice + int64(len(p.tok.text)))
}

func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

// equation returns the left side less the right, unless it finds a condition.
func (p *parser) equation() (x expansion, isEquation bool) {
	p.first, p.hasEquals, p.tightSum = p.tok, false, false
	p.refuseNumbering()
	if p.wide && among(statements, p.tok.text) && p.isCall(p.tok, p.peek()) {
		return p.statement()
	}
	terms := p.sum(nil, false)
	if p.tok.isRelation() {
		p.chain(terms)
		return nil, false
	}
	if p.loneName = (token{}); p.prev == p.first && p.tok.kind == comma {
		p.loneName = p.first
	}
	if p.tok.kind == equals {
		p.hasEquals = true
		p.advance()
		terms = p.sum(terms, true)
	}
	if p.tok.isRelation() {
		p.fail(p.tok.pos, "an equation cannot be part of a chain of conditions", "write a = b > 0 as a = b, b > 0")
	} else if p.tok.kind == equals {
		p.fail(p.tok.pos, "an equation has a second equals sign", "write a = b = c as a = b, b = c, with a comma between equations")
	}
	p.blame = p.first.pos
	return p.collect(terms), true
}

// sum appends the terms of a sum, or of its negative.
func (p *parser) sum(terms []term, negate bool) []term {
	for {
		terms = p.product(terms, negate)
		if !p.tok.isSign() || !p.continues() {
			return terms
		}
		p.tightSum = p.tok.gap == touching
	}
}

// signs passes over any signs and reports whether they come to a minus.
func (p *parser) signs() (negative bool) {
	for first, n := p.tok, 1; p.tok.isSign(); n++ {
		negative = negative != (p.tok.kind == minus)
		dashes := p.tok.kind == minus && p.prev.kind == minus && p.tok.gap == touching
		if p.advance(); n > 2 && p.prev.gap == touching || dashes && p.tok.gap != touching {
			p.fail(first.pos, "these signs look like a rule or the start of a comment", "write one sign, or start a comment with #")
		}
	}
	return negative
}

// power is a variable with an exponent.
type power struct{ variable, exponent int }

// product appends the terms of a product. Numbers and variables gather in one
// term, so that only parentheses cost a product of polynomials.
func (p *parser) product(terms []term, negate bool) []term {
	start, base := p.tok.pos, len(p.powers)
	var scalar fraction
	var expanded expansion
	hasExpansion := false
	for dividing := false; ; {
		negate = negate != p.signs()
		at := p.tok
		f := p.factor()
		if p.blame = at.pos; dividing {
			f = p.reciprocal(f, at.pos, "division by an expression with a variable is not polynomial")
		}
		switch f.kind {
		case number:
			scalar = fraction{p.mul(scalar.num, f.num), p.mul(scalar.den, f.den)}
		case name:
			p.powers = append(p.powers, f.power)
		default:
			if hasExpansion {
				f.expansion = p.multiply(expanded, f.expansion)
			}
			expanded, hasExpansion = f.expansion, true
		}
		if k := p.tok.kind; k == times || k == divide {
			if dividing && p.tok.text == "//" {
				p.fail(p.tok.pos, "a fraction after a division is read differently by different programs", "put the fraction in parentheses")
			}
			dividing = k == divide
			p.advance()
		} else if p.juxtaposed(at, dividing) {
			dividing = false
		} else {
			break
		}
	}
	p.blame = start
	t := p.term(scalar, p.powers[base:], negate)
	p.powers = p.powers[:base]
	if !hasExpansion {
		return append(p.grow(terms, 1), t)
	}
	return p.appendProducts(terms, expanded, t)
}

// juxtaposed reports whether a factor follows with no sign for the product. The
// factor before it began with the token left.
func (p *parser) juxtaposed(left token, divisor bool) bool {
	t := p.tok
	if !t.startsOperand() || t.gap == newline {
		return false
	}
	switch {
	case t.kind == number && p.prev.kind == number:
		p.fail(t.pos, "two numbers stand side by side", "write a number without spaces and with one point at most, or put an operator between")
	case t.kind == number:
		p.fail(t.pos, "an operator is missing before the number "+clip(t.text), "write * for a product or ^ for a power; a comment starts with #")
	case t.gap == wide && !p.mathematica():
		p.fail(t.pos, "a wide gap may be a product or the start of another equation", "write * or a comma; a comment starts with #")
	case t.gap == space && len(p.open) == 0 && p.list.text == "[" && !p.commas:
		p.fail(t.pos, "a space inside [ ] may be a product or separate two equations", "write * or a comma")
	case t.gap == touching && t.text[0] == '_':
		p.fail(t.pos, "an underscore can only continue a name", "write 1_000 as 1000, and x^2_1 as x_1^2")
	case divisor && t.gap == touching:
		p.fail(t.pos, "it is unclear whether this factor belongs to the denominator", "write 1/2x as x/2 or as 1/(2x)")
	case t.kind == leftParen && t.gap != touching && p.isLabel():
		p.refuseLabel(t)
	case t.kind == leftParen && p.prev.kind == number && strings.Contains(p.prev.text, ".") && p.isLabel() && p.peek().isInteger():
		p.fail(t.pos, "this may be an uncertainty, a repeating decimal or a factor", "write a plain decimal, a fraction, or a product with *")
	case t.kind == name && t.gap == touching && left == p.prev && left.kind == number:
		p.refuseSuffix()
	case t.gap == space && len(p.open) == 0 && p.tightSum && !p.delimited():
		p.spacedAt = t
	}
	return true
}

// factor is a number, a power of a variable or an expansion, as kind is number,
// name or leftParen.
type factor struct {
	kind kind
	fraction
	power
	expansion expansion
}

func (p *parser) factor() factor {
	from := p.tok.pos
	f := p.atom()
	op := p.tok
	if op.kind != caret && op.kind != superscript {
		return f
	}
	e, index := p.exponent()
	if p.tok.kind == caret || p.tok.kind == superscript {
		p.fail(p.tok.pos, "a power of a power is read differently by different programs", "write (x^2)^3 or x^(2^3)")
	}
	if p.blame = op.pos; index > 1 {
		f = p.symbol(poly.Symbol{Function: poly.Root, Index: index}, p.expand(f), from)
	}
	if e < 0 {
		f, e = p.reciprocal(f, from, "a negative exponent of a variable is not polynomial"), -e
	}
	switch f.kind {
	case number:
		f.fraction = fraction{p.pow(f.num, e), p.pow(f.den, e)}
	case name:
		f.exponent = e
	default:
		f.expansion = p.raise(f.expansion, e)
	}
	return f
}

func (p *parser) atom() factor {
	switch t := p.tok; t.kind {
	case number:
		p.checkScientific(t)
		p.advance()
		return factor{kind: number, fraction: p.literal(t)}
	case radical:
		return p.radical()
	case name:
		if p.wide && p.isCall(t, p.peek()) {
			return p.call()
		}
		v := p.resolve()
		if p.advance(); v == circleRatio {
			return p.symbol(poly.Symbol{Function: poly.Pi}, nil, t.pos)
		}
		if v == imaginaryUnit {
			return factor{kind: leftParen, expansion: expansion{{key: key{imaginary: true}, num: *bigint.NewInt(1)}}}
		}
		return factor{kind: name, power: power{v, 1}}
	case leftParen:
		return factor{kind: leftParen, expansion: p.group()}
	}
	p.unexpected("a number, a variable or (")
	return factor{}
}

// group reads a sum in parentheses, or in the braces of an exponent.
func (p *parser) group() expansion {
	left := p.tok
	p.open = append(p.open, left)
	p.checkNesting(len(p.open), left)
	p.advance()
	terms := p.sum(nil, false)
	if left.kind == leftParen && p.tok.kind != rightParen || left.kind == leftList && p.tok.text != "}" {
		p.refuseDecimalComma()
		if p.tok.kind == illegal || p.tok.kind == leftList {
			p.unexpected("")
		}
		if left == p.first && (p.tok.kind == comma || p.tok.kind == equals) {
			p.fail(left.pos, "this parenthesis is not closed before "+p.describe(p.tok), "close it; a list of equations goes in [ ] or { }")
		}
		p.fail(left.pos, "this parenthesis is not closed before "+p.describe(p.tok), "close it, or supply the missing operator")
	}
	p.advance()
	p.open, p.blame = p.open[:len(p.open)-1], left.pos
	return p.collect(terms)
}

// exponent reads the fraction e/index after ^, or an integer in superscript.
func (p *parser) exponent() (e, index int) {
	op := p.tok
	p.advance()
	if p.blame = op.pos; op.kind == superscript {
		if len(op.text) > maxWordBytes {
			p.checkDegree(1 << 31)
		}
		e, err := strconv.ParseInt(lowered(op.text), 10, 48) // saturates
		if err != nil && e == 0 || op.gap == newline {
			p.fail(op.pos, "this superscript is not the exponent of anything", "write x² or x^2")
		}
		p.checkDegree(max(e, -e))
		return int(e), 1
	}
	negative := p.signs()
	t := p.tok
	var value fraction
	switch {
	case t.kind == number && !strings.ContainsAny(t.text, "eE*"):
		value = p.literal(t)
		p.advance()
		if t.text == "1" && p.tok.kind == divide && p.tok.gap == touching && op.gap == touching {
			if p.single { // there are no notes to say how it was read
				p.fail(p.tok.pos, "a power such as x^1/2 may be a root or a quotient", "write x/2 for the quotient")
			}
			p.note("a power such as x^1/2 is read as (x^1)/2, not as a root")
		}
	case t.kind == leftParen || t.text == "{":
		value = p.rational(p.group(), t)
	case t.kind == name || t.kind == number:
		p.refuseExponent(t)
	default:
		p.unexpected("an exponent")
	}
	if e, index = p.smallFraction(value, t); negative {
		e = -e
	}
	return e, index
}

// maxIndex bounds the index of a root.
const maxIndex = 256

// smallFraction returns an exponent that began with the token at, in lowest terms.
func (p *parser) smallFraction(value fraction, at token) (num, den int) {
	p.blame = at.pos
	a, b := value.num, bigint.NewInt(1)
	if value.den != nil {
		p.spendLarge(gcdPrice * productPrice(words(a), words(value.den)))
		common := new(bigint.Int).GCD(nil, nil, a, value.den)
		a, b = new(bigint.Int).DivExact(a, common), b.DivExact(value.den, common)
	}
	switch {
	case b.IsOne():
	case !p.extended:
		p.fail(at.pos, "a fractional exponent is not polynomial", rootCure)
	case b.BitLen() > 30 || b.Int64() > maxIndex:
		p.fail(at.pos, fmt.Sprintf("this exponent makes a root whose index is above the limit of %d", maxIndex), "write it as a short fraction, as in x^(1/3)")
	}
	if a.BitLen() > 31 {
		p.checkDegree(1 << 31)
	}
	p.checkDegree(max(a.Int64(), -a.Int64()))
	return int(a.Int64()), int(b.Int64())
}

func (p *parser) refuseExponent(t token) {
	p.fail(t.pos, "the exponent is not a plain integer or fraction, and an exponential function cannot be solved", "write an exponent as in x^2 or x^(1/3); if an unknown occurs only in 2^x, make that the unknown")
}

// rational returns the value of an exponent that began with the token at.
func (p *parser) rational(x expansion, at token) fraction {
	if len(x) == 0 {
		return fraction{num: new(bigint.Int)}
	}
	if len(x) > 1 || x[0].key != (key{}) {
		p.refuseExponent(at)
	}
	return fraction{&x[0].num, x[0].den}
}

// lowered returns a superscript in ASCII.
func lowered(s string) string {
	raised := []rune(superscripts)
	return strings.Map(func(r rune) rune { return rune(plainScripts[slices.Index(raised, r)]) }, s)
}

// reciprocal returns 1/f, for an f that starts at an offset. In a system it must be a number,
// or else this fails with the cause.
func (p *parser) reciprocal(f factor, from int, cause string) factor {
	if f.kind == name || slices.ContainsFunc(f.expansion, func(t term) bool { return t.monomial.Degree() > 0 }) {
		if !p.wide {
			p.fail(p.blame, cause, asProblem+"or write 1/g as a new variable q, with the equation q*g = 1")
		}
		return p.inverse(f, from)
	}
	if f.kind == leftParen && len(f.expansion) == 0 || f.kind == number && f.num != nil && f.num.Sign() == 0 {
		p.fail(p.blame, "division by zero", "correct the denominator")
	}
	if f.kind == number {
		f.num, f.den = f.den, f.num
	} else {
		f.expansion = p.invert(f.expansion)
	}
	if q := p.ring.Characteristic(); q != 0 {
		den := f.den
		if f.kind != number {
			den = f.expansion[0].den
		}
		if den != nil && den.ModWord(q) == 0 {
			p.fail(p.blame, fmt.Sprintf("division by a number that is zero modulo %d", q), "correct the denominator or the characteristic")
		}
	}
	return f
}
