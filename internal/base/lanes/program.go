package lanes

// MaxLimbs is the most limbs in a number.
const MaxLimbs = 4

// Format is a kind of number. Without Ball, there are 1, 2 or 4 limbs.
type Format struct {
	Limbs int
	Ball  bool
}

// Number is a complex number in any format. Unused limbs are 0.
type Number struct {
	Limbs  [MaxLimbs]complex128
	Radius float64
}

// Add adds z to x, and rounds the sum to so many limbs, which must be no fewer than x
// has. The radius stays as it is.
func (x *Number) Add(z complex128, count int) {
	var s accumulator
	for l, limb := range x.Limbs {
		s.re[l], s.im[l] = real(limb), imag(limb)
	}
	e := expansions{Limbs: count}
	e.add(&s.re, 0, real(z))
	e.add(&s.im, 0, imag(z))
	sum := e.finish(&s)
	for l := range x.Limbs {
		x.Limbs[l] = complex(sum.re[l], sum.im[l])
	}
}

// Beyond returns a bound on the distance of every point of x from the sum of its first limbs.
func (x *Number) Beyond(limbs int) float64 {
	var rest float64
	for _, z := range x.Limbs[limbs:] {
		if z != 0 {
			rest += Abs1(z)
		}
	}
	if rest == 0 {
		return x.Radius
	}
	return (x.Radius + rest) * (1 + 0x1p-48)
}

// Register is the number of a register.
type Register int32

// These registers are never written.
const (
	Zero Register = iota
	One
	discard // takes the sums that only fill a bundle
	reserved
)

// Span is the registers At, At + Step, At + 2·Step and so on. For a matrix, Step leads
// from one row to the next.
type Span struct {
	At   Register
	Step int32
}

// Row returns the span of the consecutive registers from r.
func (r Register) Row() Span { return Span{r, 1} }

// Each returns the span that repeats r.
func (r Register) Each() Span { return Span{r, 0} }

// By returns the span of every step-th register from r.
func (r Register) By(step int) Span { return Span{r, int32(step)} }

// Plus returns the register that is i after r.
func (r Register) Plus(i int) Register { return r + Register(i) }

func (s Span) at(i int) int { return int(s.At) + i*int(s.Step) }

// Op is an operation. The kernels of package cgo use the same numbers.
type Op int32

// The operations. The methods of [Builder] describe them.
const (
	opProducts Op = iota
	opSums
	opSharedSums
	opComplexSums
	opSharedComplexSums
	opMulAdd
	opMulSub
	opMultiply
	opConj
	opInvert
	opSelect
	opNormalize
	opMeasure
	opEliminate
	opSubstitute
)

// Instruction is one operation with its operands. The kernels of package cgo read it
// as a C struct.
type Instruction struct {
	Op           Op
	Dst, A, B, C Span
	M, N         int32 // sizes
	From, To     int32 // the rows or columns to treat; From is also an offset in Indices
	Constants    int32 // an offset in Constants
}

// Program is a finished list of instructions. It is safe for concurrent use.
type Program struct {
	Format    Format
	Indices   []Register
	Constants []float64 // each has its real limbs, its imaginary ones if needed, and its radius in a ball format

	// Flops counts the real multiplications and additions of one lane, as if each
	// number were one float64 and no matrix had zeros.
	Flops int64

	expansions arithmetic[expansion] // for the plain kernel, which would otherwise allocate it in each run
	registers  int
	parts      [][]Instruction // each ends within some milliseconds
}

// Registers returns the number of registers.
func (p *Program) Registers() int { return p.registers }
