// Complex numbers of LIMBS limbs, with a radius if BALL, in vector lanes.

#define number F(number)
#define accumulator F(accumulator)

// Long numbers gain little from inlining, and would make the code many times larger.
#undef STEP
#if LIMBS <= 2
#define STEP INLINE
#else
#define STEP OUTLINE
#endif

typedef struct {
	vec re[LIMBS], im[LIMBS];
#if BALL
	vec radius;
#endif
} number;

typedef struct {
	number sum;
	vec rounded; // the sum of the sizes of all results that were rounded
} accumulator;

INLINE number F(real)(vec x) { return (number){.re = {x}}; }

INLINE accumulator F(begin)(number x) { return (accumulator){.sum = x}; }

INLINE vec F(size)(const number *x, int limb) { return vabs(x->re[limb]) + vabs(x->im[limb]); }

INLINE vec F(norm)(const number *x) { return fmadd(x->re[0], x->re[0], x->im[0] * x->im[0]); }

INLINE number F(point)(number x) {
#if BALL
	x.radius = splat(0);
#endif
	return x;
}

INLINE void F(select)(number *dst, mask m, const number *x) {
	UNROLL for (unsigned i = 0; i < sizeof(number) / sizeof(vec); i++)
		((vec *)dst)[i] = choose(m, ((const vec *)x)[i], ((vec *)dst)[i]);
}

// add adds x to sum from limb i on.
INLINE void F(add)(vec *sum, vec *rounded, int i, vec x) {
	UNROLL for (; i < LIMBS - 1; i++)
		x = two_sum(&sum[i], x);
	sum[LIMBS - 1] += x;
	if (BALL)
		*rounded += vabs(sum[LIMBS - 1]);
}

// add_real adds x*y to sum, or subtracts it.
STEP void F(add_real)(vec *restrict sum, vec *restrict rounded, const vec *x, const vec *y, int subtract) {
	UNROLL for (int i = 0; i < LIMBS; i++) {
		const vec a = subtract ? -x[i] : x[i];
		UNROLL for (int j = 0; i + j < LIMBS - 1; j++) {
			const vec p = fmadd(a, y[j], splat(0)); // a plain product could be fused into the next sum
			F(add)(sum, rounded, i + j, p);
			F(add)(sum, rounded, i + j + 1, fmsub(a, y[j], p));
		}
		sum[LIMBS - 1] = fmadd(a, y[LIMBS - 1 - i], sum[LIMBS - 1]);
		if (BALL)
			*rounded += vabs(sum[LIMBS - 1]);
	}
}

// add_product adds x*y, or subtracts it. Unless is_complex, x is real.
STEP void F(add_product)(accumulator *restrict s, const number *x, const number *y, int subtract, int is_complex) {
	F(add_real)(s->sum.re, &s->rounded, x->re, y->re, subtract);
	F(add_real)(s->sum.im, &s->rounded, x->re, y->im, subtract);
	if (is_complex) {
		F(add_real)(s->sum.re, &s->rounded, x->im, y->im, !subtract);
		F(add_real)(s->sum.im, &s->rounded, x->im, y->re, subtract);
	}
#if BALL
	// Limb i of x has met all but the last i limbs of y.
	vec size = F(size)(x, 0), tail = F(size)(y, LIMBS - 1), radius = s->sum.radius;
	UNROLL for (int i = 1; i < LIMBS; i++) {
		radius = fmadd(F(size)(x, i), tail, radius);
		size += F(size)(x, i);
		tail += F(size)(y, LIMBS - 1 - i);
	}
	s->sum.radius = radius + fmadd(size, y->radius, x->radius * (tail + y->radius));
#endif
}

// finish puts the limbs in order of size, which changes no sum.
STEP number F(finish)(const accumulator *s) {
	number x = s->sum;
	UNROLL for (int pass = 1; pass < LIMBS; pass++) {
		UNROLL for (int i = LIMBS - 1; i > 0; i--) {
			x.re[i] = two_sum(&x.re[i - 1], x.re[i]);
			x.im[i] = two_sum(&x.im[i - 1], x.im[i]);
		}
	}
#if BALL
	x.radius = fmadd(fmadd(splat(0x1p-53), s->rounded, x.radius), splat(1 + 0x1p-20), splat(0x1p-900));
#endif
	return x;
}

// fused returns c + x*y, or c - x*y.
STEP number F(fused)(const number *c, const number *x, const number *y, int subtract) {
	accumulator s = F(begin)(*c);
	F(add_product)(&s, x, y, subtract, 1);
	return F(finish)(&s);
}

INLINE number F(mul)(const number *x, const number *y) {
#if LIMBS == 1 && !BALL
	return (number){{fnmadd(x->im[0], y->im[0], x->re[0] * y->re[0])}, {fmadd(x->im[0], y->re[0], x->re[0] * y->im[0])}};
#else
	const number zero = F(real)(splat(0));
	return F(fused)(&zero, x, y, 0);
#endif
}

// invert doubles the limbs that are right with each step of Newton's method.
INLINE number F(invert)(const number *x) {
	const vec scale = reciprocal_power(F(size)(x, 0)); // which keeps the squares in range
	const vec re = x->re[0] * scale, im = x->im[0] * scale, factor = scale / fmadd(re, re, im * im);
	const number one = F(real)(splat(1));
	number y = {.re = {re * factor}, .im = {-im * factor}};
	for (int right = 1; right < LIMBS; right *= 2) {
		const number residual = F(fused)(&one, x, &y, 1);
		y = F(fused)(&y, &y, &residual, 0);
	}
	return F(point)(y);
}

// constant reads one from a program, and moves past it.
INLINE number F(constant)(const double **words, int is_complex) {
	number c = F(real)(splat(0));
	UNROLL for (int i = 0; i < LIMBS; i++)
		c.re[i] = splat(*(*words)++);
	if (is_complex) {
		UNROLL for (int i = 0; i < LIMBS; i++)
			c.im[i] = splat(*(*words)++);
	}
#if BALL
	c.radius = splat(*(*words)++);
#endif
	return c;
}
