/* A plugin whose only GMP function is one that dotgmp exports. With OVERRIDE, a library or a host
 * that has its own version of that function. */
#include <gmp.h>

#ifdef OVERRIDE
void mpn_mul_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n)
{
    for (mp_size_t i = 0; i < 2 * n; i++)
        r[i] = a[0] + b[0];
}
#endif

unsigned long six_by_seven(void)
{
    mp_limb_t a = 6, b = 7, r[2];
    mpn_mul_n(r, &a, &b, 1);
    return r[0];
}
