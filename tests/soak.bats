#!/usr/bin/env bats
# A few seconds of `make soak`.

load common
load thresholds

# Sizes are capped, so that a run ends on time with the plain-C kernels too.
soak() {
    env LD_PRELOAD="$SHIM" "$BUILD/tests/soak/soak" -t 1 -l 20000 "$@"
}

@test "random calls of every function agree with stock GMP" {
    soak -s 1
}

@test "the soak reaches the kernels of every interposed function" {
    preloaded "$BUILD/tests/soak/soak" -t 1 -l 4000 -s 2
    mapfile -t functions < <("$PROGRAMS/tables" functions)
    assert_accelerated "${functions[@]}"
}

@test "the soak's stock GMP never enters the shim" {
    preloaded "$BUILD/tests/soak/soak" -t 1 -l 4000 -g
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -eq 0 ]
}

@test "the soak refuses to run without the shim" {
    run -2 "$BUILD/tests/soak/soak"
    [[ $output == *"is not interposed"* ]]
}

@test "extreme and random thresholds give the same results" {
    for choice in least most 1 2; do
        DOTGMP_THRESHOLDS=$(thresholds "$choice") run -0 soak -l 4000 -s 3
        [[ $output != *ignoring* ]]
    done
}
