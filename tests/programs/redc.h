/* GMP exports these, but gmp.h does not declare them. */
#ifndef DOTGMP_TESTS_PROGRAMS_REDC_H
#define DOTGMP_TESTS_PROGRAMS_REDC_H

#include <gmp.h>

#define mpn_redc_1 __gmpn_redc_1
#define mpn_redc_2 __gmpn_redc_2
#define mpn_redc_n __gmpn_redc_n
mp_limb_t mpn_redc_1(mp_ptr r, mp_ptr u, mp_srcptr m, mp_size_t n, mp_limb_t inverse);
mp_limb_t mpn_redc_2(mp_ptr r, mp_ptr u, mp_srcptr m, mp_size_t n, mp_srcptr inverse);
void mpn_redc_n(mp_ptr r, mp_ptr u, mp_srcptr m, mp_size_t n, mp_srcptr inverse);

#endif
