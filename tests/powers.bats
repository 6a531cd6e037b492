#!/usr/bin/env bats
# Modular powers through the preload.

load common

@test "every modulus length around each multiple of 52 and 64 bits" {
    has_ifma || skip "too slow on the plain-C kernels"
    same_as_stock "$PROGRAMS/powers" lengths
    assert_accelerated powm sec_powm
}

@test "special bases and exponents, even moduli, and powers that are 0" {
    same_as_stock "$PROGRAMS/powers" special
    assert_accelerated powm sec_powm
    grep -q '^vanishing .* sign 0' "$BATS_TEST_TMPDIR/ours"
}

@test "moduli too long for registers" {
    same_as_stock "$PROGRAMS/powers" huge
    [ "$(calls accelerated '' 1024)" -gt 0 ]
}

@test "a zero modulus, and a negative power with no inverse, raise SIGFPE as in GMP" {
    ulimit -c 0
    for error in zero-modulus no-inverse; do
        run -136 "$PROGRAMS/powers" "$error"
        run -136 preloaded "$PROGRAMS/powers" "$error"
        assert_found_gmp
    done
}

@test "RSA signing through Nettle" {
    real_program sec_powm -- "$PROGRAMS/nettle_rsa"
}

@test "gmpy2 tests primes and takes powers" {
    real_program powm -- /usr/bin/python3 -c '
from gmpy2 import is_prime, mpz, powmod
m = mpz(2) ** 2203 - 1
print(is_prime(m), is_prime(m + 2), powmod(3, m // 5, m), powmod(3, -m, m * 1024))'
}
