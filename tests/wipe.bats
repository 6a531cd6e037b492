#!/usr/bin/env bats
# mpn_sec_powm allocates nothing, and leaves no secret in its scratch, its stack or a register.

load common
load thresholds

# leaves_nothing LIBRARY BITS...
leaves_nothing() {
    local library=$1 bits allocations words stack
    shift
    for bits; do
        read -r allocations words stack < <(LD_PRELOAD=$library "$PROGRAMS/sec_powm_traces" "$bits")
        echo "$bits bits: $allocations allocations, $words secret words, $stack bytes of stack"
        [ "$allocations" -eq 0 ]
        [ "$words" -eq 0 ]
    done
}

# One size for each kind of product, and one whose division comes back to our kernels.
wipes() {
    leaves_nothing "$1" 256 512 768 1024 2560
    DOTGMP_THRESHOLDS=$(thresholds least),power_digits=9,power_ntt=500 leaves_nothing "$1" 64 256
}

@test "wipe: the secrets that stock GMP leaves are seen" {
    read -r _ words _ < <("$PROGRAMS/sec_powm_traces" 1024)
    [ "$words" -ge 16 ]
}

@test "wipe: on the real instructions" {
    needs_ifma
    wipes "$SHIM"
    leaves_nothing "$SHIM" 2048 3072 4096 8192 16384
    read -r _ _ stack < <(LD_PRELOAD=$SHIM "$PROGRAMS/sec_powm_traces" 512)
    [ "$stack" -lt $((12 * 1024)) ]
}

@test "wipe: on the plain-C twin, with counters too" {
    SHIM=$BUILD/portable/libdotgmp.so
    wipes "$SHIM"
    leaves_nothing "$SHIM" 8192
    run -0 preloaded "$PROGRAMS/sec_powm_traces" 2560
    [[ $output == '0 0 '* ]]
    assert_accelerated sec_powm submul_1
}

@test "wipe: built by gcc -O0" {
    wipes "$BUILD/wipe-gcc-O0/libdotgmp.so"
}

@test "wipe: built by clang -O0 and -O2" {
    command -v clang || skip "clang is not installed"
    wipes "$BUILD/wipe-clang-O0/libdotgmp.so"
    wipes "$BUILD/wipe-clang-O2/libdotgmp.so"
}
