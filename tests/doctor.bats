# dotgmp doctor, and each cause that it can name.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool
load guest/hosts

# diagnoses CAUSE WORDS COMMAND...: doctor explains it in these words, and ab names the same cause.
diagnoses() {
    run -1 "$DOTGMP" doctor -- "${@:3}" </dev/null
    says "$2"
    says Advice
    run "$DOTGMP" ab --json --runs 1 -- "${@:3}" </dev/null
    holds ".cause == \"$1\""
}

# compile OPTION...: makes ./program, which multiplies with GMP.
compile() {
    cc -x c - -x none -o program "$@" <<'C'
#include <gmp.h>
int main(void) { mpz_t x; mpz_init(x); mpz_ui_pow_ui(x, 3, 99999); return 0; }
C
}

@test "doctor: the CPU, the system's GMP, what is reached, and a self-test" {
    run -0 "$DOTGMP" doctor
    says 'CPU '
    [[ $output =~ GMP\ +6\.[0-9]\.[0-9],\ a\ [a-z\ ]+\ build ]]
    says 'reached through exported symbols'
    says 'Self-test passed'
    LD_LIBRARY_PATH=${SYMBOLIC_GMP%/*} run -0 "$DOTGMP" doctor
    says 'a symbolic build'
    says 'redirected function entries'
}

@test "doctor: the self-test fails on a broken kernel" {
    DOTGMP_LIBRARY=$BUILD/tests/broken/libdotgmp.so run -1 "$DOTGMP" doctor
    says 'Self-test FAILED'
}

@test "doctor: a system without a usable GMP" {
    cc -shared -x c /dev/null -o libgmp.so.10
    LD_LIBRARY_PATH=$PWD run -1 "$DOTGMP" doctor
    says 'no usable libgmp.so.10'
}

@test "doctor: a command keeps its streams, and each GMP that it loads is listed once" {
    wheel=$(bundle "$SYMBOLIC_GMP" wheel)
    run -0 "$DOTGMP" doctor -- sh -c 'cat; "$@"; "$@"; exit 3' sh \
        "$LINKED_HOST" call=work open="$wheel" call=work <<<'my input'
    [ "${lines[0]}" = 'my input' ]
    [ "$(grep -c '^GMP ' <<<"$output")" -eq 2 ]
    says 'symbolic and bundled build'
    says 'ended with exit status 3'
    says 'dotgmp reaches'
}

@test "doctor: a missing command" {
    run -2 "$DOTGMP" doctor -- no-such-command
    says 'command not found'
}

@test "doctor: no IFMA" {
    export DOTGMP_LIBRARY=$BUILD/libdotgmp.so
    diagnoses no-ifma 'lacks AVX-512 IFMA' qemu-x86_64 -cpu Nehalem "$LINKED_HOST" call=work
    run qemu-x86_64 -cpu Nehalem "$DOTGMP" doctor
    says 'CPU lacks AVX-512F'
}

# QEMU's EPYC is a Zen. Its Broadwell has BMI2 and ADX, but divides slowly.
@test "doctor: --scalar is suggested only where both the CPU and the calls suit it" {
    mapfile -t functions < <("$PROGRAMS/tables" scalar)
    export DOTGMP_LIBRARY=$BUILD/libdotgmp.so
    local job=("$BUILD/tests/soak/soak" -j 1 -n 100 -l 100 "${functions[@]}")
    # under STATUS CPU [OPTION...]. QEMU has a GMP of its own, on the real CPU, which must not count.
    under() {
        run "-$1" "$DOTGMP" doctor "${@:3}" -- sh -c \
            'exec env -u DOTGMP_PROFILE qemu-x86_64 -E DOTGMP_PROFILE="$DOTGMP_PROFILE" -cpu "$@"' \
            sh "$2" "${job[@]}"
    }
    under 1 EPYC
    says 'without --scalar'
    says 'Turn them on with --scalar'
    under 0 EPYC --scalar
    says 'DOTGMP_SCALAR=1 dotgmp ab'
    under 1 Broadwell
    [[ $output != *--scalar* ]]
    under 1 Nehalem --scalar
    says 'and also the BMI2 and ADX'
    cc -x c - -o long -lgmp <<'C'
#include <gmp.h>
int main(void) { mpz_t x; mpz_init(x); mpz_setbit(x, 99999); mpz_add(x, x, x); return 0; }
C
    job=(./long)
    under 1 EPYC
    says 'lacks AVX-512 IFMA'
    [[ $output != *--scalar* ]]
}

@test "doctor: --scalar is why a job of other calls gains nothing" {
    DOTGMP_SCALAR=1 diagnoses scalar-only 'leave that setting out' \
        "$BUILD/tests/soak/soak" -j 1 -n 100 -l 300 lshift
}

@test "doctor: static GMP, in a program or in a script's interpreter" {
    compile -s -l:libgmp.a
    diagnoses static-gmp 'static GMP built in' ./program
    printf '#!%s/program -x\n' "$PWD" >script
    chmod +x script
    PATH=$PWD:$PATH diagnoses static-gmp 'static GMP built in' script
}

@test "doctor: a static program" {
    cc -static -x c - -o program <<<'int main(void) { return 0; }'
    diagnoses static-program 'linked statically' ./program
}

@test "doctor: no GMP" {
    diagnoses no-gmp 'loaded no GMP' true
}

@test "doctor: set-uid" {
    compile -lgmp
    chown 65534 program || skip "only root can make a set-uid program of another user"
    chmod u+s program
    [[ $(findmnt -n -o OPTIONS -T .) != *nosuid* ]] || skip "this file system ignores set-uid"
    grep -q 'NoNewPrivs:.0' /proc/self/status || skip "this process may not change its user"
    diagnoses set-uid 'ignores LD_PRELOAD' ./program
}

@test "doctor: 32-bit" {
    cc -m32 -nostdlib -static -x assembler - -o program \
        <<<'.globl _start; _start: mov $1, %eax; xor %ebx, %ebx; int $0x80'
    run "$DOTGMP" doctor -- ./program
    says 'is 32-bit'
    # As an interpreter, it gets a diagnosis even from a kernel that runs no 32-bit code.
    printf '#!%s/program\n' "$PWD" >script
    chmod +x script
    diagnoses 32-bit 'The program is 32-bit' ./script
}

@test "doctor: an unknown version" {
    LC_ALL=C sed 's/6\.[0-9]\.[0-9]\x00/9.9.9\x00/' "$SYMBOLIC_GMP" >libgmp.so.10
    compile -lgmp
    LD_LIBRARY_PATH=$PWD diagnoses unknown-version 'an unknown version' ./program
}

@test "doctor: redirecting forbidden" {
    compile -lgmp
    export LD_LIBRARY_PATH=${SYMBOLIC_GMP%/*} DOTGMP_PATCH=0
    diagnoses patch-forbidden 'DOTGMP_PATCH=0 forbids' ./program
}

@test "doctor: redirecting refused" {
    "$HOST" deny=mprotect-exec || skip "this system does not offer seccomp"
    export LD_LIBRARY_PATH=${SYMBOLIC_GMP%/*}
    # All its arithmetic is in calls that GMP makes of itself.
    cc -shared -fPIC -x c - -o power.so -lgmp <<'C'
#include <gmp.h>
long work(void) { mpz_t x; mpz_init(x); mpz_ui_pow_ui(x, 3, 99999); return 0; }
C
    diagnoses patch-refused 'the system refused' "$HOST" deny=mprotect-exec open=./power.so call=work
}

@test "doctor: every problem that the shim can note has its words" {
    problems=$(sed -nE 's/^ +\[[A-Z_]+\] = "(.*)",$/\1/p' "$ROOT/shim/reach/note.c" | grep -vx none)
    [ -n "$problems" ]
    for problem in $problems; do
        grep -qF "{\"$problem\"," "$ROOT/tools/dotgmp/diagnosis.c"
    done
}

@test "doctor: operands too small to gain, or no calls at all" {
    diagnoses small-operands 'too small to gain' /usr/bin/python3 -c \
        'from gmpy2 import mpz; x = mpz(3) ** 100; x * x + x'
    diagnoses no-calls 'no call that dotgmp serves' "$LINKED_HOST"
}

@test "doctor: many short calls that gain are enough" {
    run -0 "$DOTGMP" doctor -- /usr/bin/python3 -c \
        'from gmpy2 import powmod; [powmod(3, 2**20 + e, 2**255 - 19) for e in range(1000)]'
}

@test "doctor: the shim is disabled" {
    DOTGMP_DISABLE=all diagnoses disabled 'Unset DOTGMP_DISABLE' pi 5000
    diagnoses disabled 'Unset DOTGMP_DISABLE' env DOTGMP_DISABLE=all pi 5000
}

@test "doctor: ab tells when the time goes elsewhere, or to verifying" {
    local slowed=(sh -c 'pi 5000; [ -z "$LD_PRELOAD" ] || sleep 0.3')
    run -0 "$DOTGMP" ab --json --runs 1 -- "${slowed[@]}"
    holds '.cause == "time-elsewhere"'
    DOTGMP_VERIFY=1 run -0 "$DOTGMP" ab --json --runs 1 -- "${slowed[@]}"
    holds '.cause == "verifying"'
}

@test "doctor: a variable that is not a setting is flagged, with the nearest that is" {
    for slip in CONSTANTTIME:CONSTANT_TIME CONST_TIME:CONSTANT_TIME VERFIY:VERIFY STAT:STATS \
        DISABLED:DISABLE THRESHOLD:THRESHOLDS LIB:LIBRARY verify:VERIFY; do
        run -1 env "DOTGMP_${slip%:*}=1" "$DOTGMP" doctor -- true
        says "DOTGMP_${slip%:*} is not a setting, and is ignored. Did you mean DOTGMP_${slip#*:}?"
    done
    DOTGMP_LIBRARY=$BUILD/libdotgmp.so dotgmp_patch=0 run "$DOTGMP" doctor
    says 'dotgmp_patch is not a setting'
    run -1 "$DOTGMP" doctor -- sh -c 'DOTGMP_PACTH=0 true'
    says 'Did you mean DOTGMP_PATCH?'
    DOTGMP_VERFY=1 run -0 "$DOTGMP" ab --json --runs 1 -- true
    holds 'any(.warnings[]; test("Did you mean DOTGMP_VERIFY"))'
    DOTGMP_CONSTANT_TIME=1 MY_DOTGMP_X=1 run -1 "$DOTGMP" doctor -- env MY_DOTGMP_Y=1 true
    [[ $output != *'not a setting'* ]]
}

@test "doctor: --verify tells a faulty call" {
    DOTGMP_LIBRARY=$BUILD/tests/broken/libdotgmp.so run -1 "$DOTGMP" doctor --verify -- \
        gp -q <<<'x = 3^4020; x + (x - 1);'
    says 'Verdict MISMATCH: add_n'
}
