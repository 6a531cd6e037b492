#!/usr/bin/env bats
# The dotgmp command's --openssl.

load tool
load openssl/dotssl

sign() {
    SIGN=(openssl dgst -sha256 -hex -sign "$(rsa_key 1280)" "$ROOT/Makefile")
}

@test "--openssl: run preloads both libraries, and without it only libdotgmp.so" {
    sign
    "${SIGN[@]}" >stock
    DOTGMP_STATS=stats "$DOTGMP" run --openssl --verify -- "${SIGN[@]}" | cmp - stock
    assert_accelerated mod_exp_mont_consttime_x2
    [ "$(LD_PRELOAD=$SHIM "$DOTGMP" run --openssl printenv LD_PRELOAD)" = "$GMP_SHIM:$SHIM" ]
    [ "$("$DOTGMP" run printenv LD_PRELOAD)" = "$GMP_SHIM" ]
}

@test "--openssl: a path with a space is linked, and a missing library is named" {
    sign
    export HOME=$PWD/home DOTGMP_LIBRARY="$PWD/a folder/libdotgmp.so"
    mkdir 'a folder'
    cp "$GMP_SHIM" 'a folder'
    run -2 "$DOTGMP" run --openssl true
    says '--openssl needs libdotssl.so'
    cp "$SHIM" 'a folder'
    DOTGMP_STATS=stats "$DOTGMP" run --openssl -- "${SIGN[@]}"
    assert_accelerated mod_exp_mont_consttime_x2
}

@test "--openssl: ab compares, verifies, and offers both libraries" {
    sign
    run -0 --separate-stderr "$DOTGMP" ab --openssl --runs 2 --json -- "${SIGN[@]}"
    holds '.identical and any(.calls[]; .function == "mod_exp_mont_consttime_x2" and .accelerated == 1)'
    holds ".enable == \"export LD_PRELOAD=$GMP_SHIM:$SHIM\""
}

@test "--openssl: doctor examines the system's OpenSSL, or a command's" {
    run -0 "$DOTGMP" doctor --openssl
    says 'passed: the same results as OpenSSL'
    says 'dotgmp ab --openssl -- COMMAND'
    sign
    run -0 "$DOTGMP" doctor --openssl -- "${SIGN[@]}"
    says 'OpenSSL 3.'
    says 'consttime_x2'
    run -1 "$DOTGMP" doctor --openssl -- true
    says 'loaded no GMP/OpenSSL'
    LD_LIBRARY_PATH=$SSL/symbolic DOTGMP_PATCH=0 run -0 "$DOTGMP" doctor --openssl -- "$SSL/bignums" 30
    says 'This OpenSSL calls its own functions directly, and DOTGMP_PATCH=0'
}

@test "--openssl: doctor's self-test fails a library that is wrong" {
    cp "$GMP_SHIM" "$SSL/broken/libdotssl.so" .
    DOTGMP_LIBRARY=$PWD/libdotgmp.so run -1 "$DOTGMP" doctor --openssl
    says "FAILED: the results differ from OpenSSL's"
}
