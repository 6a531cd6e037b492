# dotgmp tune.
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool

threshold_names() {
    sed -nE 's/^ +X\((\w+),.*/\1/p' "$ROOT/kernels/thresholds.h"
}

@test "tune: every threshold has a probe, and a CPU without IFMA has nothing to tune" {
    mapfile -t names < <(threshold_names)
    [ "${#names[@]}" -gt 1 ]
    run qemu-x86_64 -cpu Nehalem "$DOTGMP" tune "${names[@]}"
    says 'nothing to tune'
    [ "$status" -eq 1 ]
}

@test "tune: every probe names cases of the benchmark" {
    named=$(grep -oP '"\K\w+(?=", [A-Z])' "$ROOT/tools/dotgmp/tune/probes.c")
    run -2 "$BUILD/bench"
    for name in $named; do
        says " $name "
    done
}

@test "tune: prints a setting of every threshold, which the library accepts" {
    needs_ifma
    run -0 --separate-stderr "$DOTGMP" tune --seconds 1
    # shellcheck disable=SC2154 # Bats sets it
    [[ $stderr != *ignoring* && $output =~ ^export\ DOTGMP_THRESHOLDS=[a-z0-9_=,]+$ ]]
    eval "$output"
    diff <(tr , '\n' <<<"$DOTGMP_THRESHOLDS" | cut -d= -f1 | sort) <(threshold_names | sort)
    reaches_gmp "$DOTGMP" run -- 2>warnings
    [ ! -s warnings ]
}

@test "tune: follows the measurements, whatever the caller has set" {
    # Plain C never beats GMP's assembly.
    export DOTGMP_DISABLE=all DOTGMP_THRESHOLDS=add=1
    DOTGMP_LIBRARY=$BUILD/portable/libdotgmp.so run -0 "$BUILD/portable/dotgmp" tune --seconds 1 add
    [ "${lines[-1]}" = 'export DOTGMP_THRESHOLDS=add=1000000000' ]
}

@test "tune: a long quadratic product never beats the transform" {
    needs_ifma
    run -0 "$DOTGMP" tune --seconds 1 ntt_lopsided
    [ "${lines[-1]##*=}" -lt 1000 ]
}

@test "tune: --scalar needs no IFMA, and leaves the vector kernels' thresholds alone" {
    run -1 qemu-x86_64 -cpu EPYC "$DOTGMP" tune
    says 'use --scalar'
    run -1 qemu-x86_64 -cpu Haswell "$DOTGMP" tune --scalar
    says 'lacks ADX'
    run -2 "$DOTGMP" tune --scalar ntt
    says 'cannot tune ntt. The thresholds of the scalar routes are:'
    DOTGMP_LIBRARY=$BUILD/libdotgmp.so run -0 "$DOTGMP" tune --scalar --seconds 1
    [[ ${lines[-1]} == 'export DOTGMP_THRESHOLDS='*half_gcd_scalar=* && $output != *ntt* ]]
}

@test "tune: mistakes, and a system without GMP" {
    run -2 "$DOTGMP" tune speed
    says 'The thresholds are: add'
    run -2 "$DOTGMP" tune --seconds soon
    cc -shared -x c /dev/null -o libgmp.so.10
    LD_LIBRARY_PATH=$PWD run -2 "$BUILD/portable/dotgmp" tune add
    says 'no GMP is loaded'
}
