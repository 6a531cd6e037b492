#!/usr/bin/env bats
# DOTGMP_SCALAR=1, on the shipped library. QEMU's Broadwell has BMI2 and ADX, and no AVX-512.

load common
load thresholds

SHIM=$BUILD/libdotgmp.so
SOAK=$BUILD/tests/soak/soak

# on CPU [NAME=VALUE...] -- COMMAND...: as `preloaded`, under QEMU.
on() {
    local options=(-cpu "$1" -E LD_PRELOAD="$SHIM" -E DOTGMP_STATS="$BATS_TEST_TMPDIR/stats")
    while shift && [ "$1" != -- ]; do
        options+=(-E "$1")
    done
    shift
    rm -f "$BATS_TEST_TMPDIR/stats"
    qemu-x86_64 "${options[@]}" "$@" 2> >(grep -v "TCG doesn't support" >&2)
}

@test "scalar: every scalar route runs, and is right, on a CPU with no AVX-512" {
    on Broadwell DOTGMP_SCALAR=1 -- "$SOAK" -j 1 -n 20000 -l 100
    mapfile -t functions < <("$PROGRAMS/tables" scalar)
    assert_accelerated "${functions[@]}"
    on Broadwell DOTGMP_SCALAR=1 -- "$SOAK" -j 1 -n 2000 -l 2000
}

@test "scalar: no threshold leads to a vector kernel" {
    for choice in least most 1 2; do
        on Broadwell DOTGMP_SCALAR=1 DOTGMP_THRESHOLDS="$(thresholds "$choice" | tr , :)" -- \
            "$SOAK" -j 1 -n 2000 -l 300
    done
}

@test "scalar: without the setting, or without ADX, every call is GMP's" {
    on Broadwell -- "$SOAK" -j 1 -n 1000 -l 30
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -gt 0 ]
    on Haswell DOTGMP_SCALAR=1 -- "$SOAK" -j 1 -n 1000 -l 30
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -gt 0 ]
}

@test "scalar: the setting turns the vector routes off on this CPU too" {
    preloaded DOTGMP_SCALAR=1 "$SOAK" -n 1000 -l 2000 mul
    [ "$(calls accelerated mul 512)" -eq 0 ]
    [ "$(calls forwarded mul 512)" -gt 0 ]
}
