#!/usr/bin/env bats
# The DOTGMP_* variables, and the counters.
# shellcheck disable=SC2154 # `run --separate-stderr` sets stderr and stderr_lines

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# with [NAME=VALUE...] COMMAND...: under the shim, with only those settings.
with() {
    env LD_PRELOAD="$SHIM" "$@"
}

# assert_additions THOUSANDS: the counts of `counted`, with that many threads or processes.
assert_additions() {
    [ "$(calls accelerated add_n)" -eq "${1}000" ]
    [ "$(calls forwarded add_n)" -eq "${1}000" ]
}

# For tests of silence: the shim is there, and speaks when it is asked to.
assert_shim_can_speak() {
    with DOTGMP_STATS=stderr "$PROGRAMS/counted" 2>&1 | grep -q '^add_n '
}

@test "by default the shim prints nothing and writes no file" {
    mkdir empty && cd empty
    run -0 with "$PROGRAMS/counted"
    [ -z "$output" ]
    [ -z "$(ls -A)" ]
    assert_shim_can_speak
}

@test "DOTGMP_DISABLE=all forwards every call" {
    for value in all ' ALL ' 1; do
        DOTGMP_DISABLE=$value same_as_stock "$PROGRAMS/arithmetic" 100
        [ "$(calls accelerated)" -eq 0 ]
        [ "$(calls forwarded)" -gt 0 ]
    done
}

@test "DOTGMP_DISABLE forwards the functions listed, however they are spelled, and no others" {
    for value in add_n,sqr ' Add_N , SQR, ' 'mpn_add_n __gmpn_sqr'; do
        DOTGMP_DISABLE=$value preloaded "$PROGRAMS/arithmetic" 100 >/dev/null
        [ "$(calls accelerated add_n)" -eq 0 ]
        [ "$(calls accelerated sqr)" -eq 0 ]
        assert_accelerated sub_n mul
    done
}

@test "DOTGMP_DISABLE knows every interposed function" {
    DOTGMP_DISABLE=$("$PROGRAMS/tables" functions) run -0 preloaded "$PROGRAMS/arithmetic" 100
    [[ $output != *dotgmp* ]]
    [ "$(calls accelerated)" -eq 0 ]
}

@test "DOTGMP_THRESHOLDS moves a crossover" {
    DOTGMP_THRESHOLDS=' ADD = 101 ' preloaded "$PROGRAMS/counted"
    [ "$(calls accelerated add_n)" -eq 0 ]
    DOTGMP_THRESHOLDS=add=100 preloaded "$PROGRAMS/counted"
    assert_additions 1
}

# in_force FAMILY MODEL: the thresholds on that CPU.
in_force() {
    qemu-x86_64 -cpu "qemu64,family=$1,model=$2,stepping=6" "$BUILD/tests/settings/in_force"
}

@test "Ice Lake has default thresholds of its own, which DOTGMP_THRESHOLDS overrides" {
    "$PROGRAMS/tables" thresholds >table
    cut -d' ' -f1,2 table >general
    in_force 26 2 | diff general -
    in_force 6 143 | diff general -
    in_force 6 106 >ice_lake
    grep -qx 'ntt 492' ice_lake
    grep -qxF "$(grep '^half_gcd ' general)" ice_lake
    paste ice_lake table | awk '$2 < $5 || $2 > $6 { exit 1 }'
    DOTGMP_THRESHOLDS=ntt=300 in_force 6 106 | diff <(sed 's/^ntt .*/ntt 300/' ice_lake) -
}

@test "a bad value gets one warning, and the default" {
    for setting in DISABLE=add_n,nonsense CONSTANT_TIME=maybe VERIFY=2 PATCH=$'no\nway' \
        THRESHOLDS={add,add=0,add=-5,add=200x,add=99999999999999999999999,add=200\,nonsense=1} \
        "DISABLE=$(printf '%%n%.0s' {1..5000})"; do
        run -0 preloaded "DOTGMP_$setting" "$PROGRAMS/counted"
        [ "${#lines[@]}" -eq 1 ]
        [[ $output == "dotgmp: ignoring DOTGMP_${setting%%=*}="*expected* ]]
        assert_additions 1
    done
}

@test "switches take the usual words in any case, and empty values are silent" {
    for value in 1 0 ' On ' OFF yes No TRUE false '' '  '; do
        run -0 preloaded DOTGMP_{CONSTANT_TIME,VERIFY,PATCH}="$value" "$PROGRAMS/counted"
        [ -z "$output" ]
        assert_additions 1
    done
}

@test "DOTGMP_CONSTANT_TIME changes no result" {
    DOTGMP_CONSTANT_TIME=1 same_as_stock "$PROGRAMS/arithmetic" 400
    [ "$(calls accelerated add_n 256)" -gt 0 ]
}

@test "DOTGMP_STATS counts by function and size class" {
    preloaded "$PROGRAMS/counted"
    [ "$(grep -v '^#' stats | xargs)" = "add_n 2-3 0 1000 add_n 64-127 1000 0" ]
}

@test "DOTGMP_STATS=stderr reports there, and leaves standard output alone" {
    run -0 --separate-stderr with DOTGMP_STATS=' StdErr ' "$PROGRAMS/counted"
    [ -z "$output" ]
    echo "$stderr" >stats
    assert_additions 1
}

@test "counts are exact under threads" {
    preloaded "$PROGRAMS/counted" threads
    assert_additions 9
}

@test "counts are exact across forks, whether children call exit or _exit" {
    preloaded "$PROGRAMS/counted" children
    assert_additions 3
}

@test "programs that run at once add their counts to one file" {
    # shellcheck disable=SC2016 # for the inner shell
    preloaded sh -c 'for i in 1 2 3 4 5 6; do "$0" & done; wait' "$PROGRAMS/counted"
    assert_additions 6
}

@test "a relative file name holds when the host, or its child, changes directory" {
    with DOTGMP_STATS=stats "$PROGRAMS/counted" chdir
    mkdir elsewhere
    # shellcheck disable=SC2016 # for the inner shell
    with DOTGMP_STATS=stats bash -c 'cd elsewhere && "$0"' "$PROGRAMS/counted"
    assert_additions 2
}

@test "a file name keeps its case and its inner spaces" {
    with DOTGMP_STATS=' My Stats ' "$PROGRAMS/counted"
    mv 'My Stats' stats
    assert_additions 1
}

@test "the report reaches standard error after the host has closed it" {
    with DOTGMP_STATS=stderr "$PROGRAMS/counted" close-stderr 2>stats
    assert_additions 1
}

@test "the report stays out of a file that took standard error's number" {
    with DOTGMP_STATS=stderr "$PROGRAMS/counted" reuse-stderr data 2>stats
    [ ! -s data ]
    assert_additions 1
}

@test "a report that cannot be written does not harm the host" {
    run -0 with DOTGMP_STATS=missing/stats "$PROGRAMS/counted"
    [ "${#lines[@]}" -eq 1 ]
    [[ $output == *DOTGMP_STATS*missing/stats* ]]
    with DOTGMP_STATS=/dev/full "$PROGRAMS/counted"
    with DOTGMP_STATS=stderr "$PROGRAMS/counted" 2>&-
}

@test "a report to a pipe with no reader raises no SIGPIPE" {
    mkfifo pipe
    # shellcheck disable=SC2094 # the reader is there only so that opening does not block
    with DOTGMP_STATS=stderr env --default-signal=PIPE "$PROGRAMS/counted" 7<>pipe 2>pipe 7<&-
    assert_shim_can_speak
}
