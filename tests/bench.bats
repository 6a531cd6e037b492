# The timing harness. No test here depends on a time.

load tool

bench() {
    "$BUILD/bench" --rounds 1 "$@"
}

@test "bench: every case runs, with equal results under the shim" {
    names=$(bench 2>&1 | sed -n 's/^cases://p')
    DOTGMP_STATS=stats run -0 bench "$SHIM" <<<"$(for name in $names; do echo "$name 9"; done)"
    assert_accelerated mul sqr powm
    [ "$(grep -c '^[a-z].* [0-9.]* +-' <<<"$output")" -eq "$(wc -w <<<"$names")" ]
}

@test "bench: a contender has its own library and settings, and may be the baseline" {
    run -0 bench --env DOTGMP_STATS=on.txt --shim "off=$SHIM" --env DOTGMP_STATS=off.txt \
        --env DOTGMP_DISABLE=all --over off "$SHIM" mul 20
    says 'off ns dotgmp stock'
    awk '$1 == "mul" && $3 > 0 { found = 1 } END { exit !found }' on.txt
    awk '$1 == "mul" && $3 == 0 && $4 > 0 { found = 1 } END { exit !found }' off.txt
}

# peer BODY: peer.so defines mpz_gcd, which knows the original as `gcd`.
peer() {
    cc -shared -fPIC -o peer.so -x c - -Wl,--no-as-needed -lgmp <<<"
        #define _GNU_SOURCE
        #include <dlfcn.h>
        #include <gmp.h>
        #include <stdio.h>
        void mpz_gcd(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
            __typeof__(mpz_gcd) *gcd = dlsym(RTLD_NEXT, \"__gmpz_gcd\");
            $1
        }"
}

@test "bench: a gcd goes round many operands, and a wrong result stops the run" {
    peer 'gcd(r, a, b); gmp_printf("operand %Zx\n", a);'
    bench --peer p=./peer.so "$SHIM" gcd 8 | cat >calls
    [ "$(grep ^operand calls | sort -u | wc -l)" -gt 100 ]
    peer 'gcd(r, a, a);'
    run -1 bench --peer p=./peer.so "$SHIM" gcd 8
    says 'p, at gcd 8x8: its results differ'
}

@test "bench: mistakes are named" {
    run -2 bench "$SHIM" add 3x2
    says 'cannot make sense of 3x2'
    run -2 bench --shim old=missing.so "$SHIM" add 3
    says 'missing.so: No such file'
}

@test "bench: the GMPbench-style suite gives a score" {
    export SUITE_SECONDS=0 DOTGMP_STATS=stats
    run -0 "$ROOT/tools/bench/suite.sh" "$BUILD/bench" "$SHIM" rsa
    assert_accelerated powm
    [[ ${lines[-1]} =~ ^weighted\ mean\ +[0-9]+\.[0-9]+x ]]
}
