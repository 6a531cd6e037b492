#!/usr/bin/env bats
# The constant-time rule, under Valgrind. It cannot run AVX-512, so these tests use the same kernel
# source on plain-C vectors.

load common
load thresholds

readonly LEAKED=99

check_secrets() {
    SHIM=$BUILD/portable/libdotgmp.so preloaded \
        valgrind -q --error-exitcode=$LEAKED "$PROGRAMS/secrets" "$@"
}

@test "no branch or address depends on a secret" {
    check_secrets
    assert_accelerated add_n sub_n mul mul_n sqr mul_basecase redc_1 redc_2 redc_n
}

@test "nor with every threshold at its least" {
    DOTGMP_THRESHOLDS=$(thresholds least) check_secrets
    assert_accelerated add_n sub_n mul mul_n sqr mul_basecase
}

@test "nor with every threshold at its most" {
    DOTGMP_THRESHOLDS=$(thresholds most) check_secrets
    assert_accelerated mul mul_n sqr
}

@test "the branch that long sums take by default is caught" {
    run -"$LEAKED" check_secrets long-sums
    [[ $output == *"Conditional jump"*dot_add_skipping* ]]
    [[ $output == *dot_sub_skipping* ]]
}

@test "DOTGMP_CONSTANT_TIME=1 removes that branch" {
    DOTGMP_CONSTANT_TIME=1 check_secrets long-sums
    [ "$(calls accelerated add_n 256)" -gt 0 ]
    [ "$(calls accelerated sub_n 256)" -gt 0 ]
}
