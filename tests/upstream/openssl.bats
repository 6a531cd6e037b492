#!/usr/bin/env bats
# OpenSSL's own tests under libdotssl.so, and conda-forge's newer and symbolic OpenSSL.

load ../common
load ../openssl/dotssl
load systems

SOURCE=$BUILD/upstream/.openssl
SUITE=(bntest exptest rsa_test rsa_mp_test dsatest dhtest evp_test)

# Only the test programs are compiled, on the system's headers and library. The static library lends
# dhtest its primes. A private function from there would bring a whole copy that we cannot reach, so
# one has a public stand-in, and the case that calls the other is left out.
build_suite() {
    [ ! -e "$SOURCE/built" ] || return 0
    SOURCE_PACKAGE=openssl "$BATS_TEST_DIRNAME/fetch-source.sh" "$SOURCE"
    (
        cd "$SOURCE" || exit
        compile=(cc -w -I. -Iapps/include -idirafter include -DNO_LEGACY_MODULE
            -Dossl_dh_compute_key=DH_compute_key_padded "-Wl,--defsym=ossl_rsa_set0_all_params=0")
        "${compile[@]}" -c test/testutil/*.c apps/lib/opt.c
        ar rc testutil.a ./*.o
        for program in "${SUITE[@]}"; do
            "${compile[@]}" -o "$program" "test/$program.c" testutil.a -lcrypto -l:libcrypto.a
        done
        touch built
    )
}

# passes FUNCTION PROGRAM ARGUMENT...: it passes with counters and without, and we took the function.
passes() {
    env LD_PRELOAD="$SHIM" "$SOURCE/$2" "${@:3}" >log 2>&1 || { tail -50 log && false; }
    preloaded "$SOURCE/$2" "${@:3}" >log 2>&1 || { tail -50 log && false; }
    assert_accelerated "$1"
    echo "# $(basename --multiple -- "${@:2}" | xargs): $(calls accelerated) calls accelerated" >&3
}

suite_passes() {
    local numbers=$SOURCE/test/recipes/10-test_bn_data keys=$SOURCE/test/recipes/30-test_evp_data
    passes mod_exp_mont bntest
    passes mod_exp_mont bntest "$numbers/bnmod.txt"
    passes bn_gcd bntest "$numbers/bngcd.txt"
    passes mod_exp_mont_consttime_x2 exptest
    passes mod_exp_mont rsa_test
    passes mod_exp_mont rsa_mp_test -test 1 -iter 1
    passes mod_exp_mont dsatest
    passes mod_exp_mont dhtest
    passes mod_exp_mont_consttime_x2 evp_test "$keys/evppkey_rsa_common.txt"
    passes mod_exp2_mont evp_test "$keys/evppkey_dsa.txt"
    passes mod_exp_mont evp_test "$keys/evppkey_ffdhe.txt"
}

@test "OpenSSL's own tests of numbers, RSA, DSA and Diffie-Hellman" {
    build_suite
    suite_passes
}

@test "conda-forge's OpenSSL is reached, and gives the same results" {
    install_conda "$INSTALLED/conda-openssl" openssl=3.6
    export LD_LIBRARY_PATH=$INSTALLED/conda-openssl/lib
    same_as_stock "$SSL/bignums" "$CALLS"
    assert_accelerated "${ALL_FUNCTIONS[@]}"
    assert_note 'build=symbolic reached=symbols,entries problem=none'
    for key in "$(rsa_key 2048)" "$(rsa_key 3072 3)" "$(rsa_key 4096)"; do
        same_as_stock "$INSTALLED/conda-openssl/bin/openssl" dgst -sign "$key" "$PROJECT/Makefile"
        [ "$(calls accelerated)" -ge 3 ]
    done
    ! has_ifma || LD_PRELOAD=$SHIM "$SSL/traces" consttime:9 gcd:2
}
