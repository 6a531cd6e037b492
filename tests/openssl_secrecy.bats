#!/usr/bin/env bats
# libdotssl.so has no branch or address that depends on a secret, and keeps none.

load common
load openssl/dotssl

readonly LEAKED=99

needs_tracer() {
    needs_ifma
    [ -e "$SSL/traces" ] || skip "make test builds the tracer, where Zydis 4 is installed"
}

# under_valgrind REQUEST...: exits with LEAKED if a secret steers anything.
under_valgrind() {
    SHIM=$BUILD/portable/libdotssl.so preloaded valgrind -q --error-exitcode=$LEAKED \
        --suppressions="$BATS_TEST_DIRNAME/openssl/lengths.supp" "$SSL/undefined" "$@"
}

# leaves_nothing LIBRARY REQUEST...
leaves_nothing() {
    local request
    for request in "${@:2}"; do
        run -0 env LD_PRELOAD="$1" "$SSL/remains" "$request"
        echo "$request: $output"
        [[ $output == '0 0 0 '* ]]
    done
}

@test "secrecy: the shipped code takes the same steps for any base, exponent and modulus" {
    needs_tracer
    requests=(x2:16 mont:16 gcd:2)
    LD_PRELOAD=$SHIM "$SSL/traces" "${requests[@]}"
    preloaded "$SSL/traces" --untraced "${requests[@]}"
    [ "$(calls accelerated)" -eq 3 ]
}

@test "secrecy: the trace shows a public exponent" {
    needs_tracer
    run -1 env LD_PRELOAD="$SHIM" "$SSL/traces" 'mont:9!'
    [[ $output == *' differs '* ]]
}

@test "secrecy: Valgrind sees no use of a secret, whichever operand asks for constant time" {
    under_valgrind x2:{8,16,17} consttime:20 mont:{9a,9e,9m,32} exp2:9 gcd:{2,17}
    [ "$(calls accelerated)" -eq 11 ]
    [ "$(calls forwarded)" -eq 0 ]
}

@test "secrecy: Valgrind sees a public exponent" {
    run -"$LEAKED" under_valgrind 'mont:9!'
    [[ $output == *'Conditional jump'*slide* ]]
}

@test "secrecy: what stock OpenSSL leaves in memory is found" {
    read -r found differing _ < <("$SSL/remains" consttime:32)
    [ "$found" -gt 0 ]
    [ "$differing" -gt 0 ]
}

@test "secrecy: nothing is left in memory, on the stack or in a register" {
    leaves_nothing "$SHIM" x2:{8,16,24,32} consttime:{9,16,64} mont:32 word:32 exp2:32 gcd:16
    has_ifma || return 0
    run -0 env LD_PRELOAD="$SHIM" "$SSL/remains" x2:16
    [ "${output##* }" -lt $((8 * 1024)) ]
}

@test "secrecy: nor on the plain-C twin, however it is compiled" {
    for library in "$BUILD"/{portable,wipe-*}/libdotssl.so; do
        leaves_nothing "$library" x2:8 mont:9e exp2:9 gcd:4
    done
}
