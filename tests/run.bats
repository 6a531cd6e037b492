# dotgmp run, and the command line as a whole.
# shellcheck disable=SC2016 # the commands under test expand their own variables

load tool

@test "run: an unmodified program gets the kernels, with or without --" {
    reaches_gmp "$DOTGMP" run --
    reaches_gmp "$DOTGMP" run
}

@test "run: arguments, input and exit status pass through" {
    run -42 "$DOTGMP" run sh -c 'cat; printf "[%s]" "$@"; exit 42' sh --help '' 'a b' <<<input
    [ "$output" = $'input\n[--help][][a b]' ]
}

@test "run: the command takes over the process, so signals pass through" {
    "$DOTGMP" run -- sh -c 'echo $$ >pid; kill -USR1 $$' &
    wait $! || status=$?
    [ "$(kill -l "$status")" = USR1 ]
    [ "$(cat pid)" = $! ]
}

@test "run: a missing command is 127, and one that cannot run is 126" {
    run -127 "$DOTGMP" run -- no-such-command
    says 'no-such-command: command not found'
    run -127 "$DOTGMP" run -- 'pi 10 | wc'
    says 'sh -c'
    run -127 "$DOTGMP" run -- NAME=value pi
    says 'put env before it'
    printf '#!/no/such/shell\n' >script
    run -126 "$DOTGMP" run -- ./script
    says 'Permission denied'
    chmod +x script
    run -127 "$DOTGMP" run -- ./script
    says 'interpreter'
}

@test "run: other preloads stay in front, and the shim is named once" {
    run -0 env LD_PRELOAD='libm.so.6 libdl.so.2' "$DOTGMP" run "$DOTGMP" run printenv LD_PRELOAD
    [[ $output == libm.so.6:libdl.so.2:/*libdotgmp.so && $output != *:*:*:* ]]
}

@test "run: works from awkward folders, after the child changes directory and closes files" {
    local detach='import subprocess, sys; subprocess.run(sys.argv[1:], cwd="/", check=True)'
    for folder in 'a space' 'a:colon' 'a $LIB'; do
        copy_build "$folder"
        reaches_gmp "./$folder/dotgmp" run -- /usr/bin/python3 -c "$detach"
    done
}

@test "run: a link to the library is never put where others could replace it" {
    copy_build 'a space'
    mkdir -p state/dotgmp
    chmod 777 state/dotgmp
    run -0 env XDG_STATE_HOME="$PWD/state" 'a space/dotgmp' run -- printenv LD_PRELOAD
    [[ $output == /tmp/dotgmp-$UID/* ]]
    [ "$output" -ef 'a space/libdotgmp.so' ]
    rm "$output"
}

@test "run: finds its library through a symbolic link, and says when there is none" {
    copy_build real
    ln -s real/dotgmp link
    reaches_gmp ./link run --
    rm real/libdotgmp.so
    run -2 ./link run -- true
    says 'cannot find libdotgmp.so'
    run -2 env DOTGMP_LIBRARY=nowhere ./link run -- true
    says 'DOTGMP_LIBRARY names no readable file'
}

@test "run: --verify turns verification on" {
    run -0 "$DOTGMP" run --verify -- printenv DOTGMP_VERIFY
    [ "$output" = 1 ]
    reaches_gmp "$DOTGMP" run --verify --
}

@test "run: --threads takes a number or auto, in ab too" {
    run -0 "$DOTGMP" run --threads auto -- printenv DOTGMP_THREADS
    [ "$output" = auto ]
    run -0 "$DOTGMP" ab --threads=3 --json --runs 1 -- printenv DOTGMP_THREADS
    holds '.dotgmp_status == 0 and (.enable | startswith("export DOTGMP_THREADS=3 LD_PRELOAD="))'
    for value in 0 1025 many; do
        run -2 "$DOTGMP" run --threads "$value" -- true
        [[ $output == *--threads*1024* ]]
    done
}

@test "run: --scalar turns the scalar routes on, in ab and doctor too" {
    run -0 "$DOTGMP" run --scalar -- printenv DOTGMP_SCALAR
    [ "$output" = 1 ]
    run -0 "$DOTGMP" ab --scalar --json --runs 1 -- printenv DOTGMP_SCALAR
    holds '.dotgmp_status == 0 and (.enable | startswith("export DOTGMP_SCALAR=1 LD_PRELOAD="))'
    run "$DOTGMP" doctor --scalar -- printenv DOTGMP_SCALAR
    [ "${lines[0]}" = 1 ]
}

@test "command line: help and version" {
    run -0 "$DOTGMP" --version
    [[ $output =~ ^dotgmp\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
    run -0 "$DOTGMP" --help
    says 'Usage: dotgmp SUBCOMMAND'
    run -0 "$DOTGMP" run --help
    says 'Usage: dotgmp run'
    run -0 "$DOTGMP" help run
    says 'Usage: dotgmp run'
    run -2 sh -c '"$0" --help >/dev/full' "$DOTGMP"
    says 'cannot write'
}

@test "command line: mistakes get status 2 and a hint, on standard error" {
    for words in '' pi --verify '-- pi' run 'run --' 'run --fast pi' 'run -x pi' 'help me'; do
        # shellcheck disable=SC2086
        run -2 --separate-stderr "$DOTGMP" $words
        [ -z "$output" ]
        says --help
    done
}

@test "command line: the command itself needs neither GMP nor AVX-512" {
    run -0 ldd "$DOTGMP"
    [[ $output != *libgmp* ]]
    run -0 qemu-x86_64 -cpu Nehalem "$DOTGMP" --version
}

@test "recipes: both ways of running a host built with ASan" {
    cc -fsanitize=address -x c - -o program -lgmp <<'C'
#include <gmp.h>
int main(void) { mpz_t x; mpz_init(x); mpz_ui_pow_ui(x, 3, 99999); mpz_clear(x); return 0; }
C
    export DOTGMP_STATS=$BATS_TEST_TMPDIR/stats
    ./program || skip "ASan does not run here"
    runtime=$(cc -print-file-name=libasan.so)
    if ldd program | grep -q libasan; then
        LD_PRELOAD=$runtime "$DOTGMP" run -- ./program
        assert_accelerated sqr
    fi
    ASAN_OPTIONS=verify_asan_link_order=0 run -0 "$DOTGMP" ab --json --runs 1 -- ./program
    holds '.dotgmp_status == 0 and .accelerated_calls > 0'
}
