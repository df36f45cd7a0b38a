package lanes

import "math"

// Times returns x·z, at half the cost of a complex product.
func Times(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// Norm returns |z|².
func Norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Abs1 returns |Re z| + |Im z|, which lies between |z| and √2·|z|.
func Abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
