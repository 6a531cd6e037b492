#!/usr/bin/env bats
# The figures of docs/guarantees.md that no other file checks.

load common

@test "limits: no instruction of the library computes in floating point" {
    floating='\s(v?(add|sub|mul|div|sqrt|min|max|round|u?comi|fn?m(add|sub)[0-9]+)[ps][sd]|v?cvt\w+|f(add|sub|mul|div|ld)\w*)\s'
    objdump --disassemble --no-show-raw-insn "$BUILD/dotgmp" | grep -qE "$floating"
    objdump --disassemble --no-show-raw-insn "$BUILD/libdotgmp.so" >"$BATS_TEST_TMPDIR/code"
    grep -q vpmadd52 "$BATS_TEST_TMPDIR/code"
    run -1 grep -E "$floating" "$BATS_TEST_TMPDIR/code"
}

@test "limits: the base cases use under 8 KiB of stack, and mpn_sec_powm under 12 KiB" {
    needs_ifma
    read -r base_cases powers < <(env LD_PRELOAD="$SHIM" "$PROGRAMS/limits" stack)
    echo "base cases $base_cases, powers $powers"
    ((base_cases < 8192 && powers < 12288))
    preloaded "$PROGRAMS/limits" stack
    assert_accelerated mul_basecase sqr_basecase sec_powm
}

@test "limits: a product of more than 2^27 limbs is GMP's" {
    preloaded "$PROGRAMS/limits" longest
    [ "$(calls forwarded mul_n $((1 << 27)))" -eq 1 ]
}
