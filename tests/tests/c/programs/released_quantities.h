#ifndef REGSMITH_REAL
/** A number as a quantity. */
#define REGSMITH_REAL(number) ((regsmith_real_t)(number))
/* The slack is how far past an end of a scale, in codes, rounding error alone may lead. */
#if defined(__SDCC) || (defined(__SIZEOF_DOUBLE__) && __SIZEOF_DOUBLE__ < 8)
typedef float regsmith_real_t;
#define REGSMITH_P_FLOAT
#define REGSMITH_P_SLACK REGSMITH_REAL(1e-2)
#else
/** A physical quantity. It is a `float` where the compiler has nothing wider. */
typedef double regsmith_real_t;
#define REGSMITH_P_SLACK REGSMITH_REAL(1e-6)
#endif
/* SDCC takes a divisor between -1 and 1 for 0. */
#ifdef __SDCC
#define REGSMITH_P_OVER(divisor, reciprocal) * REGSMITH_REAL(reciprocal)
#else
#define REGSMITH_P_OVER(divisor, reciprocal) / REGSMITH_REAL(divisor)
#endif
#define REGSMITH_P_WITHIN(exact, low, high) \
    ((exact) >= REGSMITH_REAL(low) - REGSMITH_P_SLACK && (exact) <= REGSMITH_REAL(high) + REGSMITH_P_SLACK)
#endif
