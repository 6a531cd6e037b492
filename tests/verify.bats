#!/usr/bin/env bats
# DOTGMP_VERIFY, with the real kernels and with those of tests/broken/.

load common
load guest/hosts

readonly ABORTED=134
BROKEN=$BUILD/tests/broken/libdotgmp.so

# assert_caught FUNCTION LIMBS COMMAND...
assert_caught() {
    ulimit -c 0
    run -"$ABORTED" env LD_PRELOAD="$BROKEN" DOTGMP_VERIFY=1 "${@:3}"
    [[ $output == "dotgmp: MISMATCH: mpn_$1"*" $2 limbs"* ]]
}

# caught_however_loaded GMP: linked, loaded late, deep-bound, and bundled beside another copy.
caught_however_loaded() {
    use_gmp "$1"
    assert_caught mul 40 "$LINKED_HOST" call=work
    assert_caught mul 40 "$HOST" open="$PLUGIN" call=work
    assert_caught mul 40 "$HOST" open-deep="$PLUGIN" call=work
    assert_caught mul 40 "$HOST" open=libgmp.so.10 open="$(bundle "$1" wheel)" call=work
    assert_caught add_n 100 "$PROGRAMS/one_call" add 100
}

@test "right results pass, and still come from the kernels" {
    export DOTGMP_VERIFY=1
    same_as_stock "$PROGRAMS/arithmetic" 1500
    assert_accelerated add_n sub_n mul sqr
    same_as_stock pi 20000
}

@test "no call that GMP allows raises a false alarm" {
    DOTGMP_VERIFY=1 LD_PRELOAD=$SHIM "$BUILD/tests/soak/soak" -t 1 -l 3000
}

@test "a call that falls back to GMP for want of memory is not run twice" {
    DOTGMP_VERIFY=1 same_as_stock "$PROGRAMS/product_memory" starved-quotient 100
    [ "$(calls forwarded div_q)" -eq 1 ]
}

@test "unverified, the broken kernels do give wrong results" {
    run -0 --separate-stderr env LD_PRELOAD="$BROKEN" "$PROGRAMS/one_call" mul 40
    [ "$output" != "$("$PROGRAMS/one_call" mul 40)" ]
}

@test "a wrong limb or a wrong borrow is reported with the function and size, and aborts" {
    assert_caught add_n 100 "$PROGRAMS/one_call" add 100
    assert_caught sub_n 100 "$PROGRAMS/one_call" sub 100
    assert_caught mul 40 "$PROGRAMS/one_call" mul 40
}

@test "a fault is caught on the system's GMP and on a symbolic one" {
    caught_however_loaded "$SYSTEM_GMP"
    caught_however_loaded "$SYMBOLIC_GMP"
}

@test "a fault is caught on fat builds of GMP" {
    local builds=("$BUILD"/upstream/{fat,hardened}/.libs/libgmp.so.10)
    [ -e "${builds[-1]}" ] || skip "make test-upstream has not built them"
    for gmp in "${builds[@]}"; do
        caught_however_loaded "$gmp"
    done
}

@test "lengths at which the broken kernels are right pass" {
    SHIM=$BROKEN DOTGMP_VERIFY=1 same_as_stock "$PROGRAMS/one_call" mul 41
}

@test "the soak notices each fault too" {
    for name in add_n sub_n mul_n; do
        run -1 env LD_PRELOAD="$BROKEN" "$BUILD/tests/soak/soak" -t 20 -l 200 "$name"
        [[ $output == "soak: $name: "*"differs from GMP's"* ]]
    done
}
