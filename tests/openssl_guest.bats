#!/usr/bin/env bats
# libdotssl.so in its host: OpenSSL's contracts, the settings, other builds, and libdotgmp.so.

load common
load openssl/dotssl

HANDSHAKE=$BATS_TEST_DIRNAME/openssl/handshake.py

# other_library FLAG...: builds ./libother.so, and ./libcaller.so, which calls it as it is loaded.
other_library() {
    cc -shared -fPIC -o libother.so "$BATS_TEST_DIRNAME/openssl/other_library.c" "$@"
    cc -shared -fPIC -o libcaller.so "$BATS_TEST_DIRNAME/openssl/other_library.c" -DCALLER \
        "$PWD/libother.so"
}

@test "dotssl: results, operands, errors and errno are the same, in unusual calls too" {
    same_as_stock "$SSL/bignums" "$CALLS"
    assert_accelerated "${ALL_FUNCTIONS[@]}"
    grep -q 'status 0, errno [0-9]*, errors [0-9a-f]' ours
}

@test "dotssl: so they are on the plain-C twin" {
    SHIM=$BUILD/portable/libdotssl.so same_as_stock "$SSL/bignums" 90 2
    assert_accelerated "${ALL_FUNCTIONS[@]}"
}

@test "dotssl: it takes moduli from 513 bits, or 321 in pairs, up to 52480" {
    same_as_stock "$SSL/edges" mont:9 consttime:9 x2:6 word:15 exp2:9 gcd:1
    [ "$(calls accelerated)" -eq 6 ]
    same_as_stock "$SSL/edges" mont:8 consttime:8 x2:5 word:8 exp2:8
    [ "$(calls accelerated)" -eq 0 ]
    has_ifma || return 0
    same_as_stock "$SSL/edges" consttime:{820,821}
    [ "$(calls accelerated)" -eq 1 ]
}

@test "dotssl: a call that gets no memory from OpenSSL fails, and the error queue says so" {
    same_as_stock "$SSL/edges" memory
    assert_accelerated "${ALL_FUNCTIONS[@]}"
}

@test "dotssl: a base may be padded with zero limbs, and a result that cannot grow is OpenSSL's" {
    same_as_stock "$SSL/edges" padded
    [ "$(calls accelerated)" -eq 3 ]
    same_as_stock "$SSL/edges" static
    [ "$(calls accelerated mod_exp_mont)" -eq 0 ]
}

@test "dotssl: DOTGMP_VERIFY passes right results, and stops at a wrong one with no operand shown" {
    DOTGMP_VERIFY=1 same_as_stock "$SSL/bignums" $((CALLS / 4)) 3
    assert_accelerated "${ALL_FUNCTIONS[@]}"
    run -134 env DOTGMP_VERIFY=1 LD_PRELOAD="$SSL/broken/libdotssl.so" \
        openssl dgst -sign "$(rsa_key 1024)" /dev/null
    [ "$output" = 'dotgmp: MISMATCH: BN_mod_exp_mont_consttime_x2 differs from OpenSSL, with an operand of 8 limbs and a result of 8 limbs' ]
}

@test "dotssl: DOTGMP_DISABLE takes its names" {
    DOTGMP_DISABLE=BN_gcd,mod_exp2_mont same_as_stock "$SSL/bignums" 90
    [ "$(calls accelerated bn_gcd)" -eq 0 ]
    [ "$(calls accelerated mod_exp2_mont)" -eq 0 ]
    assert_accelerated mod_exp_mont
}

@test "dotssl: everything is forwarded when disabled, under DOTGMP_SCALAR, or without IFMA" {
    for setting in DOTGMP_DISABLE=all DOTGMP_SCALAR=1; do
        preloaded "$setting" "$SSL/bignums" 30 >ours
        [ "$(calls accelerated)" -eq 0 ]
        [ "$(calls forwarded)" -ge 30 ]
    done
    qemu-x86_64 -cpu Nehalem -E LD_PRELOAD="$BUILD/libdotssl.so" -E DOTGMP_STATS="$PWD/old" \
        "$SSL/bignums" 30 | cmp - ours
    grep -q '^# openssl .* problem=no-ifma' old
}

@test "dotssl: a symbolic libcrypto is reached at its entries" {
    export LD_LIBRARY_PATH=$SSL/symbolic
    same_as_stock "$SSL/bignums" $((CALLS / 4)) 4
    assert_accelerated "${ALL_FUNCTIONS[@]}"
    assert_note 'build=symbolic reached=symbols,entries problem=none'
}

@test "dotssl: Python's libcrypto is reached, and RSA keeps to its constant-time path" {
    certify "$(rsa_key 2048)"
    for flags in RTLD_NOW RTLD_DEEPBIND; do
        same_as_stock /usr/bin/python3 -c "import os, runpy, sys
sys.setdlopenflags(os.RTLD_NOW | os.$flags); runpy.run_path('$HANDSHAKE')" \
            certificate.pem "$(rsa_key 2048)"
        assert_accelerated mod_exp_mont_consttime_x2 mod_exp_mont
        assert_note 'build=plain reached=symbols,bindings problem=none'
    done
}

@test "dotssl: a library that is not OpenSSL 3 gets its own calls" {
    for version in -DFORK -DMAJOR=4; do
        other_library "$version"
        same_as_stock /usr/bin/python3 -c 'import ctypes; ctypes.CDLL("./libcaller.so")'
        assert_note problem=unknown-version
        run -0 env LD_PRELOAD="$SHIM:./libcaller.so" true
        [ "$output" = 'other library: 1 23' ]
    done
}

@test "dotssl: OpenSSL 1.1 and 3 in one process each get their own, in either order" {
    echo 'OPENSSL_1_1_0 { global: *; };' >old.map
    other_library -Wl,--version-script=old.map
    { echo 'other library: 1 23' && "$SSL/bignums" 30; } >wanted
    for order in ./libcaller.so:./libother.so libcrypto.so.3:./libcaller.so; do
        SHIM=$SHIM:$order preloaded "$SSL/bignums" 30 | cmp - wanted
        assert_accelerated mod_exp_mont
    done
    same_as_stock /usr/bin/python3 -c 'import ctypes, os
ctypes.CDLL("libcrypto.so.3", os.RTLD_GLOBAL); ctypes.CDLL("./libcaller.so", os.RTLD_LAZY)'
}

# The FIPS provider is built so.
@test "dotssl: a module with a hidden copy of the arithmetic is left alone" {
    echo '{ global: run; local: *; };' >module.map
    cc -shared -fPIC -D_GNU_SOURCE -Dmain=run -I"$ROOT" -o module.so "$BATS_TEST_DIRNAME/openssl/bignums.c" \
        -Wl,--version-script=module.map -l:libcrypto.a -pthread -ldl
    same_as_stock /usr/bin/python3 -c 'import ctypes, ssl
ctypes.CDLL("./module.so").run(2, (ctypes.c_char_p * 2)(b"", b"30"))'
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -eq 0 ]
}

@test "dotssl: libdotgmp.so alone never touches OpenSSL" {
    SHIM=$GMP_SHIM preloaded "$SSL/bignums" 30 >/dev/null
    [ ! -s stats ]
}

@test "dotssl: both libraries hear of each dlopen, in either order, and share one file of counters" {
    certify "$(rsa_key 2048)"
    for both in "$SHIM:$GMP_SHIM" "$GMP_SHIM:$SHIM" "$GMP_SHIM:$SHIM:$BUILD/portable/libdotgmp.so"; do
        SHIM=$both same_as_stock /usr/bin/python3 -c "import gmpy2, runpy
print(gmpy2.mpz(3) ** 9999 % 1000003); runpy.run_path('$HANDSHAKE')" certificate.pem "$(rsa_key 2048)"
        assert_accelerated sqr mod_exp_mont_consttime_x2
        assert_note 'reached=symbols,bindings problem=none'
        [ "$(grep -c '^# gmp .* reached=symbols,bindings problem=none' stats)" -eq 1 ]
        [ "$(awk '!/^#/ && NF != 4' stats)" = '' ]
    done
}

@test "dotssl: behind it, libdotgmp.so still follows a plugin that comes and goes, even under -pg" {
    guest=$BUILD/tests/guest
    for host in host profiled-host; do
        TARGET_NOTE=gmp SHIM=$SHIM:$GMP_SHIM same_as_stock "$guest/$host" \
            open="$guest/libplugin.so" call=work close open="$guest/libplugin.so" call=work
        [ "$(grep -c '^# gmp .* reached=symbols,bindings problem=none' stats)" -eq 2 ]
    done
}

@test "dotssl: a call asks the system for nothing but memory" {
    for preload in '' "$SHIM"; do
        strace -f -qq -o trace -E LD_PRELOAD="$preload" "$SSL/bignums" 60 >/dev/null
        awk -F '[ (]+' 'NR == 1 { main = $1 } $1 != main && $2 ~ /^[a-z]/ { print $2 }' trace |
            grep -vxE 'mmap|munmap|mprotect|futex' | sort -u >"calls${preload:+-ours}"
    done
    grep -qx exit calls
    diff calls calls-ours
}

@test "dotssl: each library knows the other's names, and a bad setting gets one warning" {
    for preload in "$SHIM" "$GMP_SHIM" "$SHIM:$GMP_SHIM" "$GMP_SHIM:$SHIM"; do
        run -0 env LD_PRELOAD="$preload" DOTGMP_DISABLE=mul,mpn_sqr,__gmpn_powm,bn_gcd,BN_mod_exp_mont true
        [ "$output" = '' ]
        run -0 env LD_PRELOAD="$preload" DOTGMP_DISABLE=BN_add true
        [ "${#lines[@]}" -eq 1 ]
        [[ $output == 'dotgmp: ignoring DOTGMP_DISABLE=BN_add'* ]]
    done
}

@test "dotssl: it exports only its table's functions, and one hook" {
    printf '%s\n' BN_{gcd,mod_exp2_mont,mod_exp_mont{,_consttime,_consttime_x2,_word}}@@OPENSSL_3.0.0 \
        OPENSSL_3.0.0 __gmon_start__ | sort >expected
    nm --dynamic --defined-only --format=just-symbols "$BUILD/libdotssl.so" | sort | diff expected -
}
