//go:build cgo && !purego

package cgo

/*
#cgo LDFLAGS: -lgmp
#cgo noescape zd_row_submul
#cgo nocallback zd_row_submul
#cgo noescape zd_row_scale
#cgo nocallback zd_row_scale

#include <gmp.h>
#include <stdint.h>
#include <stdlib.h>

// Sizes are signed, as in Row. Both functions return the size of the longest
// entry written, or -1 before they would write out of bounds.

static long zd_row_product(mp_ptr t, mp_srcptr x, long nx, mp_srcptr y, long ny) {
	if (nx >= ny)
		mpn_mul(t, x, nx, y, ny);
	else
		mpn_mul(t, y, ny, x, nx);
	return nx + ny - (t[nx + ny - 1] == 0);
}

// zd_row_add adds t to z and returns the size of the sum.
static long zd_row_add(mp_ptr z, long sz, mp_srcptr t, long st) {
	long nz = labs(sz), nt = labs(st), n = nz > nt ? nz : nt;
	int z_leads = nz > nt || (nz == nt && mpn_cmp(z, t, n) >= 0);
	if (nz == 0) {
		mpn_copyi(z, t, nt);
	} else if ((sz < 0) == (st < 0)) {
		z[n] = z_leads ? mpn_add(z, z, nz, t, nt) : mpn_add(z, t, nt, z, nz);
		n++;
	} else if (z_leads) {
		mpn_sub(z, z, nz, t, nt);
	} else {
		mpn_sub(z, t, nt, z, nz);
	}
	while (n > 0 && z[n - 1] == 0)
		n--;
	return (z_leads ? sz : st) < 0 ? -n : n;
}

static long zd_row_submul(mp_ptr r, int32_t *sizes, long stride, long len, mp_srcptr f, long sf,
		mp_srcptr x, const int32_t *xsizes, long xstride, const uint32_t *columns, long count) {
	long longest = 0, nf = labs(sf);
	mpz_t scratch;
	mpz_init(scratch);
	mp_ptr t = mpz_limbs_write(scratch, nf + xstride);
	for (long j = 0; j < count; j++) {
		long nx = labs(xsizes[j]), c = columns[j];
		if (nx == 0)
			continue;
		if (c >= len || nf + nx >= stride || labs(sizes[c]) >= stride) {
			longest = -1;
			break;
		}
		long nt = zd_row_product(t, f, nf, x + j * xstride, nx);
		sizes[c] = zd_row_add(r + c * stride, sizes[c], t, (sf < 0) == (xsizes[j] < 0) ? -nt : nt);
		if (labs(sizes[c]) > longest)
			longest = labs(sizes[c]);
	}
	mpz_clear(scratch);
	return longest;
}

static long zd_row_scale(mp_ptr r, int32_t *sizes, long stride, long len, mp_srcptr f, long nf) {
	long longest = 0;
	mpz_t scratch;
	mpz_init(scratch);
	mp_ptr t = mpz_limbs_write(scratch, stride);
	for (long i = 0; i < len; i++) {
		long n = labs(sizes[i]);
		if (n == 0)
			continue;
		if (n + nf > stride) {
			longest = -1;
			break;
		}
		n = zd_row_product(t, r + i * stride, n, f, nf);
		mpn_copyi(r + i * stride, t, n);
		sizes[i] = sizes[i] < 0 ? -n : n;
		if (n > longest)
			longest = n;
	}
	mpz_clear(scratch);
	return longest;
}
*/
import "C"

import "math/big"

func subMulRow(r Row, factor *big.Int, x Row, columns []uint32) int {
	f := factor.Bits()
	return int(C.zd_row_submul(limbs(r.limbs), (*C.int32_t)(&r.sizes[0]), C.long(r.stride), C.long(r.Len()),
		limbs(f), C.long(len(f)*factor.Sign()),
		limbs(x.limbs), (*C.int32_t)(&x.sizes[0]), C.long(x.stride), (*C.uint32_t)(&columns[0]), C.long(x.Len())))
}

func scaleRow(r Row, factor *big.Int) int {
	f := factor.Bits()
	return int(C.zd_row_scale(limbs(r.limbs), (*C.int32_t)(&r.sizes[0]), C.long(r.stride), C.long(r.Len()), limbs(f), C.long(len(f))))
}
