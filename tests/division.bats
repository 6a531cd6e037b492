#!/usr/bin/env bats
# Division through the preload, and the programs that lean on it.

load common

@test "quotients whose estimates need correction, and all-ones divisors" {
    same_as_stock "$PROGRAMS/division" corrections 700
    assert_accelerated tdiv_qr div_q
}

@test "long divisions, roots, gcds and decimal output" {
    same_as_stock "$PROGRAMS/division" built-on 6000
    assert_accelerated tdiv_qr mulmod_bnm1
}

@test "short divisions, by new divisors and by familiar ones" {
    for uses in 10 500; do
        same_as_stock "$PROGRAMS/division" short "$uses"
        [ "$(calls accelerated tdiv_qr)" -eq 1000 ]
    done
}

@test "a remainder over the divisor, against GMP's rules, is left to GMP" {
    same_as_stock "$PROGRAMS/division" over-divisor
    [ "$(calls accelerated tdiv_qr)" -eq 0 ]
    [ "$(calls forwarded tdiv_qr)" -eq 1 ]
}

@test "division by zero raises SIGFPE as in GMP" {
    ulimit -c 0
    for error in mpz-by-zero mpn-by-zero; do
        run -136 "$PROGRAMS/division" "$error"
        run -136 preloaded "$PROGRAMS/division" "$error"
        assert_found_gmp
    done
}

@test "gp tests a 4000-bit prime" {
    echo 'p = 2^4253 - 1; print(ispseudoprime(p), ispseudoprime(p + 2), Mod(3, p - 2)^p); quit' \
        >"$BATS_TEST_TMPDIR/script.gp"
    real_program tdiv_qr -- gp -q -f "$BATS_TEST_TMPDIR/script.gp"
}

@test "ecm reaches the same point on its curve" {
    real_program mullo_n -- sh -c 'echo "(10^999+7)*(10^1000+453)" |
        ecm -q -redc -savea /dev/stdout -sigma 0:12345 300 | grep -o "X=0x[0-9a-f]*"'
}

@test "gmpy2 divides" {
    real_program tdiv_qr div_q divexact mod_1 -- /usr/bin/python3 -c '
from gmpy2 import divexact, is_prime, isqrt, mpz, t_div
n, d = mpz(3) ** 20000, mpz(7) ** 5000
print(divmod(n, d), divmod(-n, d), t_div(n, d), isqrt(n), divexact(n * d, d), is_prime(d + 10))'
}
