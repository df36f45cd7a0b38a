package parse

import "strings"

// solvers are the calls of other programs that take equations, and then unknowns.
const solvers = " solve nsolve solvevalues nsolvevalues reduce nonlinsolve solve_poly_system vpasolve "

// span is one argument of a pasted call.
type span struct {
	first, last token
	wrapped     bool    // its first and last tokens are a pair of brackets
	tokens      []token // nil for the equations
}

// pastedHeader reads a call such as NSolve[{…}, {x, y}, Reals] but for its equations, and
// makes those the whole text. The lexer is just after the bracket.
func (p *parser) pastedHeader(bracket token, ahead lexer) {
	arguments := p.splitArguments(bracket, &ahead)
	for t := ahead.next(); t.kind != end; t = ahead.next() {
		if t.kind != semicolon && t.text != ":" {
			p.fail(t.pos, "text follows the call", "give the call alone")
		}
	}
	var variables []token
	for _, argument := range arguments[1:] {
		variables = append(variables, p.pastedOption(argument)...)
	}
	p.adopt(variables)
	equations := arguments[0]
	from, to := equations.first.pos, equations.last.endPos()
	if equations.wrapped {
		from, to = equations.first.endPos(), equations.last.pos
	}
	p.pasted, p.src, p.pos = bracket, p.src[:to], from
}

// splitArguments reads up to the bracket that closes a call.
func (p *parser) splitArguments(bracket token, ahead *lexer) (arguments []span) {
	var current span
	for open := []token{bracket}; len(open) > 0; p.poll(termPrice) {
		t := ahead.next()
		switch last := open[len(open)-1]; t.kind {
		case end:
			p.fail(last.pos, "this "+last.text+" is never closed", "close it with a bracket of the same kind")
		case leftParen, leftList:
			open = append(open, t)
			p.checkNesting(len(open), t)
		case rightParen, rightList:
			if (last.kind == leftParen) != (t.kind == rightParen) || !closes(last, t) {
				p.fail(last.pos, "this "+last.text+" is never closed", "close it with a bracket of the same kind")
			}
			if open = open[:len(open)-1]; len(open) == 1 {
				current.wrapped = last == current.first
			}
		}
		if len(open) == 0 || len(open) == 1 && t.kind == comma {
			if current.first.kind == end {
				p.fail(t.pos, "an argument of the call is missing", "give the equations, and then the unknowns")
			}
			current.wrapped = current.wrapped && (current.last.kind == rightParen || current.last.kind == rightList)
			arguments, current = append(arguments, current), span{}
			continue
		}
		if current.last = t; current.first.kind == end {
			current.first = t
		}
		if len(arguments) > 0 {
			if current.tokens = append(current.tokens, t); len(current.tokens)+len(arguments) > 2*p.Limits.Variables+2 {
				p.tooManyVariables(t.pos)
			}
		}
	}
	return arguments
}

// pastedOption reads an argument after the equations, and returns the unknowns that it lists.
func (p *parser) pastedOption(argument span) (variables []token) {
	tokens, text := argument.tokens, strings.Join(strings.Fields(p.src[argument.first.pos:argument.last.endPos()]), "")
	switch domain := strings.TrimPrefix(strings.TrimPrefix(text, "domain="), "S."); {
	case domain == "Reals":
		p.real = true
		return nil
	case domain == "Complexes", among(" dict=True set=True ", text):
		return nil
	case strings.HasPrefix(text, "WorkingPrecision->"):
		p.note("WorkingPrecision is ignored; the digits are set by Options.Digits")
		return nil
	case among(" Integers Rationals Primes PositiveReals NonNegativeReals NegativeReals NonPositiveReals PositiveIntegers NonNegativeIntegers ", domain):
		p.fail(argument.first.pos, "the domain "+domain+" cannot be read", "write Reals, and conditions such as x > 0 among the equations")
	case argument.wrapped:
		tokens = tokens[1 : len(tokens)-1]
	}
	for i, t := range tokens {
		if t.kind != []kind{name, comma}[i%2] {
			p.fail(argument.first.pos, "this argument is neither a list of unknowns nor Reals", "remove it")
		} else if t.kind == name {
			variables = append(variables, t)
		}
	}
	return variables
}
