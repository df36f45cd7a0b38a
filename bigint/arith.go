package bigint

func (z *Int) Mul(x, y *Int) *Int      { return Of(z.Big().Mul(x.Big(), y.Big())) }
func (z *Int) Quo(x, y *Int) *Int      { return Of(z.Big().Quo(x.Big(), y.Big())) }
func (z *Int) DivExact(x, y *Int) *Int { return z.Quo(x, y) }
func (z *Int) Rem(x, y *Int) *Int      { return Of(z.Big().Rem(x.Big(), y.Big())) }
func (z *Int) Mod(x, y *Int) *Int      { return Of(z.Big().Mod(x.Big(), y.Big())) }
func (z *Int) QuoRem(x, y, r *Int) (*Int, *Int) {
	z.Big().QuoRem(x.Big(), y.Big(), r.Big())
	return z, r
}
func (z *Int) Exp(x, y, m *Int) *Int     { return Of(z.Big().Exp(x.Big(), y.Big(), m.Big())) }
func (z *Int) GCD(x, y, a, b *Int) *Int  { return Of(z.Big().GCD(x.Big(), y.Big(), a.Big(), b.Big())) }
func (z *Int) ModInverse(g, n *Int) *Int { return Of(z.Big().ModInverse(g.Big(), n.Big())) }
func (z *Int) Sqrt(x *Int) *Int          { return Of(z.Big().Sqrt(x.Big())) }
func (x *Int) Text(base int) string      { return x.Big().Text(base) }
func (z *Int) SetString(s string, base int) (*Int, bool) {
	r, ok := z.Big().SetString(s, base)
	return Of(r), ok
}
