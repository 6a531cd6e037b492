# make setup and .ci/run, against stand-ins for the programs that they call.
# shellcheck disable=SC2016 # the stand-ins expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool

# stand_in NAME SCRIPT
stand_in() {
    mkdir -p bin
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH
}

# machine_lacking UID PACKAGE...
machine_lacking() {
    stand_in id "echo $1"
    shift
    stand_in dpkg-query 'case " '"$*"' " in *" $3 "*) exit 1 ;; esac; echo install ok installed'
    stand_in apt-get 'echo "apt-get $*"'
    stand_in sudo 'echo "with sudo"; exec "$@"'
}

@test "setup: installs only what is missing, and for the demo nothing heavy" {
    machine_lacking 0 pi valgrind clang-tidy
    run -0 make -C "$ROOT" BUILD="$PWD/build" setup
    says 'setup: installing clang-tidy pi valgrind'
    run -0 "$ROOT/tools/setup.sh" demo
    [[ ${lines[-1]} == apt-get*install*' --no-install-recommends pi' && $output != *sudo* ]]
}

@test "setup: uses sudo only when it must" {
    machine_lacking 1000 valgrind
    run -0 "$ROOT/tools/setup.sh" test
    says 'with sudo'
    run -0 "$ROOT/tools/setup.sh" demo
    [ "$output" = 'setup: every package needed is installed' ]
}

@test "setup: ends before any other goal starts, under make -j too" {
    machine_lacking 0 gcc
    stand_in apt-get "sleep 0.2; case \"\$*\" in *install*) touch '$PWD/installed' ;; esac"
    local goal="probe: ; test -e '$PWD/installed'"
    run -0 make -C "$ROOT" BUILD="$PWD/build" --dry-run setup
    [ ! -e installed ]
    make -C "$ROOT" -j4 BUILD="$PWD/build" --eval "$goal" probe setup
}

@test "setup: a failed installation stops make" {
    machine_lacking 0 gcc
    stand_in apt-get 'exit 100'
    run -2 make -C "$ROOT" BUILD="$PWD/build" --eval "probe: ; touch '$PWD/built'" setup probe
    [ ! -e built ]
}

# ci_ends_with STATUS LAST_LINE LINT_SCRIPT TEST_SCRIPT
ci_ends_with() {
    machine_lacking 0
    stand_in make "if [ \"\$1\" = lint ]; then $3; else $4; fi"
    run "-$1" "$ROOT/.ci/run"
    [ "${lines[-1]}" = "$2" ]
}

@test "ci: the last line counts the tests, and every failure fails the run" {
    ci_ends_with 0 '1 passed, 0 failed' true 'echo ok 1 a'
    ci_ends_with 0 '1 passed, 0 failed' true 'echo ok 1 a; echo "ok 2 b # skip why"'
    [ "${lines[-2]}" = '1 skipped, for the reasons above' ]
    ci_ends_with 1 '1 passed, 1 failed' true 'echo ok 1 a; echo not ok 2 b; false'
    ci_ends_with 1 '1 passed, 1 failed' false 'echo ok 1 a'
    ci_ends_with 1 '1 passed, 1 failed' true 'echo ok 1 a; false'
    ci_ends_with 1 '0 passed, 1 failed' true true
}
