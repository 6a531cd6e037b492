#!/usr/bin/env bats
# A few seconds of `make soak`.

load common
load thresholds

SOAK=$BUILD/tests/soak/soak

# Sizes are capped, so that a run is quick with the plain-C kernels too.
@test "random calls of every function agree with stock GMP" {
    env LD_PRELOAD="$SHIM" "$SOAK" -n 6000 -l 20000 -s 1
}

@test "the soak reaches the kernels of every interposed function" {
    preloaded "$SOAK" -n 5000 -l 4000 -s 2
    mapfile -t functions < <("$PROGRAMS/tables" functions)
    assert_accelerated "${functions[@]}"
}

@test "the soak's stock GMP never enters the shim" {
    preloaded "$SOAK" -n 5000 -l 4000 -g
    assert_found_gmp
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -eq 0 ]
}

@test "the soak refuses to run without the shim" {
    run -2 "$SOAK"
    [[ $output == *"is not interposed"* ]]
}

@test "extreme and random thresholds give the same results" {
    seed=0
    for choice in least most {1..10}; do
        chosen=$(thresholds "$choice")
        echo "DOTGMP_THRESHOLDS=$chosen"
        run -0 preloaded DOTGMP_THRESHOLDS="$chosen" "$SOAK" -n 1000 -l 2000 -s $((++seed))
        [[ $output != *ignoring* ]]
        assert_accelerated mul tdiv_qr
    done
}
