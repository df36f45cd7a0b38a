// The instructions of package lanes, for the format of LIMBS and BALL.

#include "lanes_numbers.h"

INLINE void F(add_term)(accumulator *s, const number *x, const double **words, int is_complex) {
	const number c = F(constant)(words, is_complex);
	F(add_product)(s, &c, x, 0, is_complex);
}

// The four sums have names of their own, since an array of them would be kept in memory.
INLINE void F(sums)(number *r, const instruction *in, const int32_t *index, const double *words, int shared, int is_complex) {
	const int length = in->m, apart = !shared;
	for (int bundles = in->n; bundles > 0; bundles--) {
		const int32_t *dst = index;
		accumulator s0 = F(begin)(F(real)(splat(0))), s1 = s0, s2 = s0, s3 = s0;
		index += BUNDLE;
		for (int k = 0; k < length; k++, index += shared ? 1 : BUNDLE) {
			F(add_term)(&s0, &r[index[0]], &words, is_complex);
			F(add_term)(&s1, &r[index[apart]], &words, is_complex);
			F(add_term)(&s2, &r[index[2 * apart]], &words, is_complex);
			F(add_term)(&s3, &r[index[3 * apart]], &words, is_complex);
		}
		r[dst[0]] = F(finish)(&s0);
		r[dst[1]] = F(finish)(&s1);
		r[dst[2]] = F(finish)(&s2);
		r[dst[3]] = F(finish)(&s3);
	}
}

INLINE void F(mul_add)(number *r, const instruction *in, int subtract) {
	number *dst = r + in->dst.at;
	const number *a = r + in->a.at, *b = r + in->b.at, *c = r + in->c.at;
	const int64_t dst_step = in->dst.step, a_step = in->a.step, b_step = in->b.step, c_step = in->c.step;
	for (int i = in->n; i > 0; i--, dst += dst_step, a += a_step, b += b_step, c += c_step)
		*dst = F(fused)(c, a, b, subtract);
}

INLINE void F(multiply)(number *r, const instruction *in) {
	const int64_t m = in->m, n = in->n, step = in->b.step;
	for (int64_t i = in->from; i < in->to; i++) {
		const number *a = r + in->a.at + i * in->a.step, *b = r + in->b.at;
		number *dst = r + in->dst.at + i * in->dst.step;
		for (int64_t j = 0; j < n; j++) {
			accumulator s = F(begin)(F(real)(splat(0)));
			for (int64_t k = 0; k < m; k++)
				F(add_product)(&s, &a[k], &b[k * step + j], 0, 1);
			dst[j] = F(finish)(&s);
		}
	}
}

INLINE void F(normalize)(number *x, int n) {
	vec largest = splat(0);
	for (int i = 0; i < n; i++)
		largest = vmax(F(norm)(&x[i]), largest);
	const number scale = F(real)(1 / vsqrt(largest)), least = F(real)(splat(FLOOR));
	for (int i = 0; i < n; i++) {
		accumulator s = F(begin)(F(real)(splat(0)));
		F(add_product)(&s, &scale, &x[i], 0, 0);
		number y = F(finish)(&s);
		const mask small = compare(F(size)(&y, 0), splat(FLOOR), _CMP_LT_OQ);
		if (any(small))
			F(select)(&y, small, &least);
		x[i] = y;
	}
}

INLINE void F(measure)(number *r, const instruction *in) {
	vec total = splat(0);
	for (int i = 0; i < in->n; i++) {
		const vec size = vmax(F(norm)(r + in->b.at + i * in->b.step), F(norm)(r + in->c.at + i * in->c.step));
		total += F(norm)(r + in->a.at + i * in->a.step) / vmax(size, splat(MEASURE_FLOOR));
	}
	r[in->dst.at] = F(real)(total);
}

// swap_pivots brings up, in each lane of wanted, the first row whose entry in column k
// has the greatest weighted size.
OUTLINE void F(swap_pivots)(number *pivot, number *weights, int64_t step, int k, int n, int width, mask wanted, vec greatest) {
	number *row = pivot;
	for (int i = k + 1; i < n && any(wanted); i++) {
		row += step;
		const mask here = both(wanted, compare(F(size)(&row[k], 0) * weights[i].re[0], greatest, _CMP_EQ_OQ));
		if (!any(here))
			continue;
		wanted = without(wanted, here);
		weights[i].re[0] = choose(here, weights[k].re[0], weights[i].re[0]);
		for (int j = k; j < width; j++) {
			const number old = pivot[j];
			F(select)(&pivot[j], here, &row[j]);
			F(select)(&row[j], here, &old);
		}
	}
}

// eliminate clears columns below the diagonal, and divides their rows by their pivots.
// The registers a hold about the reciprocal of each row's size.
OUTLINE void F(eliminate)(number *r, const instruction *in) {
	number *const matrix = r + in->dst.at, *const weights = r + in->a.at;
	const int64_t step = in->dst.step;
	const int n = in->m, width = in->n;
	for (int i = 0; in->from == 0 && i < n; i++) {
		vec re = splat(0), im = re;
		for (int j = 0; j < n; j++) {
			re = vmax(vabs(matrix[i * step + j].re[0]), re);
			im = vmax(vabs(matrix[i * step + j].im[0]), im);
		}
		weights[i].re[0] = reciprocal_power(re + im);
	}
	for (int k = in->from; k < in->to; k++) {
		number *const pivot = matrix + k * step;
		vec greatest = splat(0);
		for (int i = n - 1; i > k; i--)
			greatest = vmax(F(size)(&matrix[i * step + k], 0) * weights[i].re[0], greatest);
		const mask wanted = compare(PIVOT_SLACK * F(size)(&pivot[k], 0) * weights[k].re[0], greatest, _CMP_LT_OQ);
		if (any(wanted))
			F(swap_pivots)(pivot, weights, step, k, n, width, wanted, greatest);
		const number inverse = F(invert)(&pivot[k]);
		for (int j = k + 1; j < width; j++)
			pivot[j] = F(point)(F(mul)(&pivot[j], &inverse));

		// Rows go in pairs, which share the loads of the pivot's row.
		number *waiting = 0;
		for (number *row = pivot + step; row < matrix + n * step; row += step) {
			if (!any(compare(F(size)(&row[k], 0), splat(0), _CMP_NEQ_UQ)))
				continue;
			if (!waiting) {
				waiting = row;
				continue;
			}
			const number f = waiting[k], g = row[k];
			for (int j = k + 1; j < width; j++) {
				const number p = pivot[j];
				waiting[j] = F(point)(F(fused)(&waiting[j], &f, &p, 1));
				row[j] = F(point)(F(fused)(&row[j], &g, &p, 1));
			}
			waiting = 0;
		}
		if (waiting) {
			const number f = waiting[k];
			for (int j = k + 1; j < width; j++)
				waiting[j] = F(point)(F(fused)(&waiting[j], &f, &pivot[j], 1));
		}
	}
}

// substitute counts the unknowns from the last, which needs no other.
OUTLINE void F(substitute)(number *r, const instruction *in) {
	number *const matrix = r + in->dst.at;
	const int64_t step = in->dst.step;
	const int n = in->m, width = in->n;
	for (int i = n - 1 - in->from; i >= n - in->to; i--) {
		number *const row = matrix + i * step;
		for (int j = n; j < width; j++) {
			accumulator s = F(begin)(row[j]);
			for (int k = n - 1; k > i; k--) // the newest unknown comes last, so the others need not wait
				F(add_product)(&s, &row[k], &matrix[k * step + j], 1, 1);
			row[j] = F(point)(F(finish)(&s));
		}
	}
}

OUTLINE void F(run)(const instruction *in, int64_t count, const int32_t *indices, const double *constants, void *memory) {
	number *const r = memory;
	for (; count > 0; in++, count--) {
		number *const dst = r + in->dst.at;
		const number *const a = r + in->a.at;
		const int64_t n = in->n, dst_step = in->dst.step, a_step = in->a.step;
		const int32_t *const index = indices + in->from;
		switch (in->op) {
		case PRODUCTS:
			for (int64_t i = 0; i < n; i++)
				dst[i] = F(mul)(&r[index[2 * i]], &r[index[2 * i + 1]]);
			break;
		case SUMS:
			F(sums)(r, in, index, constants + in->constants, 0, 0);
			break;
		case SHARED_SUMS:
			F(sums)(r, in, index, constants + in->constants, 1, 0);
			break;
		case COMPLEX_SUMS:
			F(sums)(r, in, index, constants + in->constants, 0, 1);
			break;
		case SHARED_COMPLEX_SUMS:
			F(sums)(r, in, index, constants + in->constants, 1, 1);
			break;
		case MUL_ADD:
			F(mul_add)(r, in, 0);
			break;
		case MUL_SUB:
			F(mul_add)(r, in, 1);
			break;
		case MULTIPLY:
			F(multiply)(r, in);
			break;
		case CONJ:
			for (int64_t i = 0; i < n; i++) {
				number x = a[i * a_step];
				UNROLL for (int l = 0; l < LIMBS; l++)
					x.im[l] = -x.im[l];
				dst[i * dst_step] = x;
			}
			break;
		case INVERT:
			for (int64_t i = 0; i < n; i++)
				dst[i * dst_step] = F(invert)(&a[i * a_step]);
			break;
		case SELECT: {
			const mask m = compare(r[in->b.at].re[0], splat(0), _CMP_NEQ_UQ);
			for (int64_t i = 0; i < n; i++)
				F(select)(&dst[i * dst_step], m, &a[i * a_step]);
			break;
		}
		case NORMALIZE:
			F(normalize)(dst, n);
			break;
		case MEASURE:
			F(measure)(r, in);
			break;
		case ELIMINATE:
			F(eliminate)(r, in);
			break;
		case SUBSTITUTE:
			F(substitute)(r, in);
			break;
		}
	}
}

#undef LIMBS
