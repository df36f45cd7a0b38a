//go:build cgo && !purego

package cgo

/*
#cgo noescape zd_row_submul
#cgo nocallback zd_row_submul
#cgo noescape zd_row_scale
#cgo nocallback zd_row_scale

#include <stdint.h>
#include <stdlib.h>

#include "libgmp.h"

// Sizes are signed, as in Row. Both functions return the size of the longest
// entry written, or one of these.
enum { OUT_OF_BOUNDS = -1, NO_MEMORY = -2 };

static long zd_row_product(mp_ptr t, mp_srcptr x, long nx, mp_srcptr y, long ny) {
	if (nx >= ny)
		gmp.mul(t, x, nx, y, ny);
	else
		gmp.mul(t, y, ny, x, nx);
	return nx + ny - (t[nx + ny - 1] == 0);
}

static int zd_row_at_least(mp_srcptr x, mp_srcptr y, long n) {
	while (n > 1 && x[n - 1] == y[n - 1])
		n--;
	return x[n - 1] >= y[n - 1];
}

// zd_row_add adds t, which is not 0, to z and returns the size of the sum.
static long zd_row_add(mp_ptr z, long sz, mp_srcptr t, long st) {
	long nz = labs(sz), nt = labs(st), n = nz > nt ? nz : nt;
	int z_leads = nz > nt || (nz == nt && zd_row_at_least(z, t, n));
	if (nz == 0) {
		gmp.copyi(z, t, nt);
	} else if ((sz < 0) == (st < 0)) {
		z[n] = z_leads ? gmp.add(z, z, nz, t, nt) : gmp.add(z, t, nt, z, nz);
		n++;
	} else if (z_leads) {
		gmp.sub(z, z, nz, t, nt);
	} else {
		gmp.sub(z, t, nt, z, nz);
	}
	while (n > 0 && z[n - 1] == 0)
		n--;
	return (z_leads ? sz : st) < 0 ? -n : n;
}

static long zd_row_submul(mp_ptr r, int32_t *sizes, long stride, long len, mp_srcptr f, long sf,
		mp_srcptr x, const int32_t *xsizes, long xstride, const uint32_t *columns, long count) {
	long longest = 0, nf = labs(sf);
	mp_ptr t = malloc((nf + xstride) * sizeof *t);
	if (!t)
		return NO_MEMORY;
	for (long j = 0; j < count; j++) {
		long nx = labs(xsizes[j]), c = columns[j];
		if (nx == 0)
			continue;
		if (c >= len || nf + nx >= stride || labs(sizes[c]) >= stride) {
			longest = OUT_OF_BOUNDS;
			break;
		}
		long nt = zd_row_product(t, f, nf, x + j * xstride, nx);
		sizes[c] = zd_row_add(r + c * stride, sizes[c], t, (sf < 0) == (xsizes[j] < 0) ? -nt : nt);
		if (labs(sizes[c]) > longest)
			longest = labs(sizes[c]);
	}
	free(t);
	return longest;
}

static long zd_row_scale(mp_ptr r, int32_t *sizes, long stride, long len, mp_srcptr f, long sf) {
	long longest = 0, nf = labs(sf);
	mp_ptr t = malloc(stride * sizeof *t);
	if (!t)
		return NO_MEMORY;
	for (long i = 0; i < len; i++) {
		long n = labs(sizes[i]);
		if (n == 0)
			continue;
		if (n + nf > stride) {
			longest = OUT_OF_BOUNDS;
			break;
		}
		n = zd_row_product(t, r + i * stride, n, f, nf);
		gmp.copyi(r + i * stride, t, n);
		sizes[i] = (sizes[i] < 0) == (sf < 0) ? n : -n;
		if (n > longest)
			longest = n;
	}
	free(t);
	return longest;
}
*/
import "C"

import "math/big"

// These take a factor that is not 0 and a row that is not empty. Like the operations on
// integers, they report false if they leave the work to math/big.

func subMulRow(r Row, factor *big.Int, x Row, columns []uint32) (longest int, ok bool) {
	f := factor.Bits()
	if !useGMP(len(f) + x.stride) {
		return 0, false
	}
	return outcome(C.zd_row_submul(limbs(r.limbs), (*C.int32_t)(&r.sizes[0]), C.long(r.stride), C.long(r.Len()),
		limbs(f), C.long(len(f)*factor.Sign()),
		limbs(x.limbs), (*C.int32_t)(&x.sizes[0]), C.long(x.stride), (*C.uint32_t)(&columns[0]), C.long(x.Len())))
}

func scaleRow(r Row, factor *big.Int) (longest int, ok bool) {
	f := factor.Bits()
	if !useGMP(r.stride) {
		return 0, false
	}
	return outcome(C.zd_row_scale(limbs(r.limbs), (*C.int32_t)(&r.sizes[0]), C.long(r.stride), C.long(r.Len()),
		limbs(f), C.long(len(f)*factor.Sign())))
}

func outcome(result C.long) (longest int, ok bool) {
	checkBounds(result != C.OUT_OF_BOUNDS)
	return int(result), result != C.NO_MEMORY
}
