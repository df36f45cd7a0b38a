//go:build cgo && !purego && linkgmp

package cgo

/*
#cgo CFLAGS: -DZERODIM_LINK_GMP
#cgo LDFLAGS: -lgmp

#include "libgmp.h"

#if __GNU_MP_VERSION < 6
#error "GMP 6 or later is needed"
#endif
_Static_assert(GMP_NUMB_BITS == 8 * sizeof(void *), "a limb must be a big.Word");

#define ADDRESS(family, name, result, parameters) family##_##name,

gmp_functions zerodim_gmp = {GMP_FUNCTIONS(ADDRESS)};

static const char *zd_version(void) { return gmp_version; }
*/
import "C"

func findGMP() (version string, err error) { return C.GoString(C.zd_version()), nil }
