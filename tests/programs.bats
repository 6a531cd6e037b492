#!/usr/bin/env bats
# Unmodified programs print the same under the preload, and the kernels do run in them.

load common

@test "sums and products through mpz" {
    same_as_stock "$PROGRAMS/arithmetic" 300
    assert_accelerated add_n sub_n mul sqr
}

@test "pi" {
    real_program add_n mul -- pi 20000
}

@test "gp" {
    echo 'print(1000! * 3^5000 + fibonacci(30000)); default(realprecision, 5000); print(exp(Pi))
        quit' >"$BATS_TEST_TMPDIR/script.gp"
    real_program add_n mul sqr -- gp -q -f "$BATS_TEST_TMPDIR/script.gp"
}

@test "Python with gmpy2" {
    real_program add_n sub_n mul sqr -- /usr/bin/python3 -c '
from gmpy2 import mpz
a, b = mpz(3) ** 4000, mpz(7) ** 2000
print(a + b, a - b, a * b, a * a)'
}
