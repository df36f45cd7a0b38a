package parse

import (
	"strings"

	"github.com/zerodim-go/zerodim/poly"
)

// The functions of the wider grammar, in lower case, and those that stand for a whole equation
// or condition.
const (
	knownFunctions = " sqrt cbrt cuberoot surd sin cos tan cot sec csc rational fraction "
	statements     = " Eq Ne Gt Lt Ge Le "
)

// isCall reports whether a name, with the token after it, calls a function that can be read.
func (p *parser) isCall(t, next token) bool {
	if !p.wide || p.format == PHCpack || t.kind != name || next.gap == newline || next.kind != leftParen && next.text != "[" {
		return false
	}
	u := p.names[t.text]
	return (u == nil || !u.declared) && (among(knownFunctions, strings.ToLower(t.text)) || among(statements, t.text) ||
		p.pasted.kind == leftParen && among(" S Integer ", t.text))
}

// arguments reads a call from its name on, which must have so many arguments.
func (p *parser) arguments(count int) []expansion {
	function := p.tok
	if p.names[function.text] != nil {
		p.fail(function.pos, function.text+" is both a function and a variable here", "write sin(x)^2 for a power of a function, or rename the variable")
	}
	p.advance()
	left := p.tok
	p.open = append(p.open, left)
	p.checkNesting(len(p.open), left)
	var arguments []expansion
	for len(arguments) == 0 || p.tok.kind == comma {
		p.advance()
		terms := p.sum(nil, false)
		p.blame = left.pos
		arguments = append(arguments, p.collect(terms))
	}
	switch {
	case p.tok.kind == illegal || p.tok.kind == leftList:
		p.unexpected("")
	case left.kind == leftParen && p.tok.kind != rightParen || left.kind == leftList && p.tok.text != "]":
		p.fail(left.pos, "this bracket is not closed before "+p.describe(p.tok), "close it, or supply the missing operator")
	case len(arguments) != count:
		p.fail(function.pos, function.text+" takes "+[]string{"one argument", "two arguments"}[count-1], "correct the call, and write decimals with a point")
	}
	p.advance()
	p.open, p.blame = p.open[:len(p.open)-1], function.pos
	return arguments
}

// call reads a function with its arguments.
func (p *parser) call() factor {
	t := p.tok
	of := func(f poly.Function, index int, x expansion) factor {
		return p.symbol(poly.Symbol{Function: f, Index: index}, x, t.pos)
	}
	times := func(f, g factor) factor {
		return factor{kind: leftParen, expansion: p.multiply(p.expand(f), p.expand(g))}
	}
	switch function := strings.ToLower(t.text); function {
	case "s", "integer":
		return factor{kind: leftParen, expansion: p.arguments(1)[0]}
	case "rational", "fraction":
		x := p.arguments(2)
		return times(factor{kind: leftParen, expansion: x[0]}, p.reciprocal(factor{kind: leftParen, expansion: x[1]}, t.pos, ""))
	case "sqrt":
		return of(poly.Root, 2, p.arguments(1)[0])
	case "cbrt", "cuberoot":
		return of(poly.RealRoot, 3, p.arguments(1)[0])
	case "surd":
		x := p.arguments(2)
		index, fraction := p.smallFraction(p.rational(x[1], t), t)
		if fraction != 1 || index < 2 {
			p.fail(t.pos, "the index of this root is not a whole number above 1", "write it as in Surd[x, 3]")
		}
		return of([]poly.Function{poly.Root, poly.RealRoot}[index%2], index, x[0])
	case "sin", "csc", "cos", "sec", "tan", "cot":
		x, above, below := p.arguments(1)[0], poly.Sin, poly.Cos
		if among(" cos csc cot ", function) {
			above, below = below, above
		}
		if function == "sin" || function == "cos" {
			return of(above, 0, x)
		}
		f := p.inverse(of(below, 0, p.difference(x, nil)), t.pos) // a polynomial takes its terms over
		if function == "tan" || function == "cot" {
			f = times(of(above, 0, x), f)
		}
		return f
	}
	p.fail(t.pos, t.text+"(…) is a whole equation or condition, and cannot be part of one", "put a comma between equations")
	return factor{}
}

// radical reads √ or ∛, and the one number, name or parenthesis under it.
func (p *parser) radical() factor {
	t, s := p.tok, poly.Symbol{Function: poly.Root, Index: 2}
	if t.text == "∛" {
		s = poly.Symbol{Function: poly.RealRoot, Index: 3}
	}
	if p.advance(); p.tok.kind == radical {
		p.fail(t.pos, "it is unclear how far this root sign reaches", "put what is under it in parentheses")
	}
	x := p.expand(p.atom())
	if p.prev.kind != rightParen && p.tok.gap == touching && p.tok.startsOperand() && p.tok.kind != radical {
		p.fail(t.pos, "it is unclear how far this root sign reaches", "write √(2x) or √2*x")
	}
	return p.symbol(s, x, t.pos)
}

// statement reads Eq(a, b), for which it returns a − b, or a condition such as Gt(a, b).
func (p *parser) statement() (x expansion, isEquation bool) {
	r, isCondition := relationOf(p.tok.text)
	sides := p.arguments(2)
	if p.hasEquals = true; isCondition {
		p.relate(sides[0], r, sides[1])
		return nil, false
	}
	return p.difference(sides[0], sides[1]), true
}
