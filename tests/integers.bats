#!/usr/bin/env bats
# The mpz and mpq entry points, which never allocate. The soak has their values and aliases.

load common

HOST=$PROGRAMS/short_integers

@test "integers: a result with room is ours, from read-only operands" {
    same_as_stock "$HOST" roomy
    assert_accelerated mpz_{add,sub,mul,addmul,submul} mpq_{add,sub,mul,div}
}

@test "integers: a result without room is grown by GMP, with the host's allocator" {
    same_as_stock "$HOST" new
    for name in mpz_addmul mpq_{add,sub,mul,div}; do
        [ "$(calls accelerated "$name")" -eq 0 ]
        [ "$(calls forwarded "$name")" -eq 1 ]
    done
}

@test "integers: a zero needs no limbs" {
    same_as_stock "$HOST" zero-without-limbs
    assert_accelerated mpz_add mpz_mul mpq_add mpq_mul
}

@test "integers: division by zero is raised by GMP" {
    run -136 "$HOST" division-by-zero
    run -136 env LD_PRELOAD="$SHIM" "$HOST" division-by-zero
}

@test "integers: verify mode repeats calls whose result is an operand" {
    preloaded DOTGMP_VERIFY=1 "$BUILD/tests/soak/soak" -n 20000 -l 30 mpz_{add,mul,addmul} mpq_{sub,div}
    assert_accelerated mpz_{add,mul,addmul} mpq_{sub,div}
}
