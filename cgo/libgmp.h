// The part of GMP that this package calls, as a table of functions. The table is
// filled from a library that is loaded at run time, or with the tag linkgmp from the
// one that is linked. Only that build reads gmp.h, which checks these prototypes.

#include <stddef.h>
#include <stdint.h>

#ifdef ZERODIM_LINK_GMP
#include <gmp.h>
#else
typedef uintptr_t mp_limb_t;
typedef long mp_size_t;
typedef mp_limb_t *mp_ptr;
typedef const mp_limb_t *mp_srcptr;

// The layout of an integer is private to GMP. This has room for it.
typedef struct {
	void *opaque[4];
} mpz_t[1], *mpz_ptr;
typedef const void *mpz_srcptr;
#endif

// Each entry is a family, a name, a result and the parameters. Its symbol in the
// library is __g<family>_<name>.
#define GMP_FUNCTIONS(F) \
	F(mpn, add, mp_limb_t, (mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t)) \
	F(mpn, sub, mp_limb_t, (mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t)) \
	F(mpn, copyi, void, (mp_ptr, mp_srcptr, mp_size_t)) \
	F(mpn, mul, mp_limb_t, (mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t)) \
	F(mpn, sqr, void, (mp_ptr, mp_srcptr, mp_size_t)) \
	F(mpn, tdiv_qr, void, (mp_ptr, mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t)) \
	F(mpn, sqrtrem, mp_size_t, (mp_ptr, mp_ptr, mp_srcptr, mp_size_t)) \
	F(mpn, set_str, mp_size_t, (mp_ptr, const unsigned char *, size_t, int)) \
	F(mpz, init, void, (mpz_ptr)) \
	F(mpz, clear, void, (mpz_ptr)) \
	F(mpz, roinit_n, mpz_srcptr, (mpz_ptr, mp_srcptr, mp_size_t)) \
	F(mpz, size, size_t, (mpz_srcptr)) \
	F(mpz, limbs_read, mp_srcptr, (mpz_srcptr)) \
	F(mpz, divexact, void, (mpz_ptr, mpz_srcptr, mpz_srcptr)) \
	F(mpz, gcd, void, (mpz_ptr, mpz_srcptr, mpz_srcptr)) \
	F(mpz, invert, int, (mpz_ptr, mpz_srcptr, mpz_srcptr)) \
	F(mpz, get_str, char *, (char *, int, mpz_srcptr))

#define GMP_FIELD(family, name, result, parameters) result(*name) parameters;

typedef struct {
	GMP_FUNCTIONS(GMP_FIELD)
} gmp_functions;

// zerodim_gmp is written once, before the first call. Its short name is gmp.
extern gmp_functions zerodim_gmp;
#define gmp zerodim_gmp
