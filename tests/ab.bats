# dotgmp ab.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool

# ab_of STATUS SCRIPT [OPTION...]: a trial of a shell script, in which `shimmed` tells the side.
ab_of() {
    run "-$1" "$DOTGMP" ab --runs 2 "${@:3}" -- sh -c \
        'shimmed() { grep -q libdotgmp /proc/$$/maps; }; '"$2"
}

# on_terminal COMMAND_LINE
on_terminal() {
    run -0 env TERM=xterm SHELL=/bin/sh script --quiet --return --command "$1" /dev/null </dev/null
}

wait_for_file() {
    timeout 10 sh -c 'until [ -s "$0" ]; do sleep 0.02; done' "$1"
}

@test "ab: one screen tells results, times, memory, calls and how to enable it" {
    run -0 env LC_ALL=C "$DOTGMP" ab --runs 2 -- pi 30000 </dev/null
    says 'Results identical: 30.0 kB of output and exit status 0'
    [[ $output =~ Stock\ GMP\ .*s\ +peak\ memory\ [0-9.]+\ MB ]]
    [[ $output =~ 95%\ interval\ [0-9.]+\ to\ [0-9.]+,\ 2\ runs ]]
    [[ $output =~ add_n\ +[0-9]+-[0-9.k]+\ +[0-9.k]+\ +#[#.]{19}\ +[0-9]+% ]]
    [ "${#lines[@]}" -le 24 ]
    [ "$(grep -v LD_PRELOAD <<<"$output" | wc -L)" -le 80 ]
}

@test "ab: the line that it gives turns the shim on, from an awkward folder too" {
    for folder in plain "it's a: folder"; do
        copy_build "$folder"
        run -0 "$folder/dotgmp" ab --runs 1 -- true
        reaches_gmp sh -c "cd /; ${lines[-1]}"'; exec "$@"' sh
    done
}

@test "ab: a counting run comes first, and then the sides take turns to lead" {
    ab_of 0 'if [ -n "$DOTGMP_STATS" ]; then c=C; elif shimmed; then c=D; else c=S; fi
        printf $c >>order' --runs 4
    [ "$(cat order)" = CSDDSSDDS ]
}

@test "ab: it picks a number of runs" {
    run -0 "$DOTGMP" ab --json -- true
    holds '.runs >= 5 and .runs <= 100'
}

@test "ab: a gain, a loss and neither are told apart" {
    ab_of 0 'shimmed || sleep 0.2' --runs 6 --json
    holds '.measurable and 1 < .speedup_low and .speedup_low < .speedup and .speedup < .speedup_high'
    holds '.stock_seconds > 0.2 and (.stock_seconds / .dotgmp_seconds / .speedup - 1 | fabs) < 1e-4'
    ab_of 0 'if shimmed; then sleep 0.2; fi' --runs 6
    says 'which is slower'
    # The first of each pair is slow, whichever side that is.
    ab_of 0 'echo >>count; [ $(($(wc -l <count) % 2)) = 1 ] || sleep 0.1' --runs 4
    says 'no measurable difference'
    says 'Cause The command loaded no GMP'
}

@test "ab: peak memory is each side's own" {
    ab_of 0 'shimmed || dd if=/dev/zero of=/dev/null bs=60M count=1' --json
    holds '.stock_peak_bytes > 60e6 and .dotgmp_peak_bytes < 30e6'
}

@test "ab: changed output is status 1, if only by a byte in the middle or at the end" {
    ab_of 1 'seq 50000; if shimmed; then echo a; else echo b; fi; seq 50000'
    says 'DIFFERENT output'
    [[ $output != *Enable* ]]
    ab_of 1 'echo a; if shimmed; then head -c 1 /dev/zero; fi' --json
    holds '.identical == false and .repeatable and .dotgmp_output_bytes == 3'
}

@test "ab: a changed status or a crash is status 1" {
    ab_of 1 'if shimmed; then exit 3; fi'
    says 'exit status 0 on stock GMP, exit status 3 with dotgmp'
    ab_of 1 'if shimmed; then kill -KILL $$; fi' --json
    holds '.stock_status == 0 and .dotgmp_status == 137'
}

@test "ab: a broken kernel is caught" {
    DOTGMP_LIBRARY=$BUILD/tests/broken/libdotgmp.so run -1 "$DOTGMP" ab --runs 1 -- \
        /usr/bin/python3 -c 'from gmpy2 import mpz; x = mpz(3) ** 4020; print(x + (x - 1))'
    says 'dotgmp run --verify'
}

@test "ab: standard error, and how the output is cut up, do not count" {
    ab_of 0 'echo $$ >&2; if shimmed; then printf abc; sleep 0.02; fi
        shimmed || printf abcdefghijklmnopqrstuvw; if shimmed; then printf defghijklmnopqrstuvw; fi'
}

@test "ab: a command that fails on both sides is said to" {
    ab_of 0 'echo first >&2; echo "no such key" >&2; exit 4'
    says 'The command failed, with and without dotgmp. Stderr no such key'
}

@test "ab: a first run unlike the rest is pointed out" {
    run -0 "$DOTGMP" ab --runs 2 -- mkdir once
    says 'Does the command keep state'
}

@test "ab: an option after the command is the command's, with a hint unless -- was given" {
    run -0 "$DOTGMP" ab --runs 1 true --json
    says 'passing --json to the command'
    run -0 "$DOTGMP" ab --runs 1 -- true --json
    [[ $output == Command* ]]
}

@test "ab: the shim is not blamed for a program that does not repeat itself" {
    ab_of 2 'echo $$' --runs 1
    says 'not repeatable'
    # It changes once, just as the shim's last turn comes.
    ab_of 2 'echo >>count; [ "$(wc -l <count)" -ge 3 ] && echo late' --runs 1 --json
    holds '.identical == false and .repeatable == false and .speedup > 0'
}

@test "ab: piped input, a redirected file and --input are replayed to every run" {
    seq 100000 >input
    local script='cmp - input && echo >>matched'
    ab_of 0 "$script" < <(cat input)
    ab_of 0 "$script" <input
    ab_of 0 "$script" --input input
    ab_of 0 "$script" --input <(cat input)
    [ "$(wc -l <matched)" -eq 20 ]
}

@test "ab: input that is endless, silent or closed does not hold it up" {
    run -0 sh -c 'yes | timeout 10 "$0" ab --runs 2 -- head -n 3' "$DOTGMP"
    says 'identical: 6 bytes'
    mkfifo silent
    run -0 sh -c 'timeout 10 "$0" ab --runs 2 -- true <>silent' "$DOTGMP"
    run -0 sh -c 'timeout 10 "$0" ab --runs 2 -- cat <&-' "$DOTGMP"
    says 'identical: 0 bytes of output and exit status 0'
}

@test "ab: output costs no memory or disk" {
    run -0 bash -c 'ulimit -v 50000 -f 1000; "$0" ab --json --runs 1 head -c 200M /dev/zero' "$DOTGMP"
    holds '.stock_output_bytes == 200 * 1024 * 1024'
}

@test "ab: the stock side is stock though the caller preloads the shim, under any name" {
    cp "$SHIM" renamed.so
    for library in "$SHIM" "$PWD/renamed.so"; do
        LD_PRELOAD="$library libm.so.6" "$DOTGMP" ab --runs 1 -- sh -c 'echo "$LD_PRELOAD" >>seen'
        [ "$(tail -n 2 seen | head -n 1)" = libm.so.6 ]
        [[ $(tail -n 1 seen) == libm.so.6:/*libdotgmp.so ]]
    done
}

@test "ab: a signal leaves no process and no file, even of a child that resists" {
    mkdir temporary
    for signal in INT TERM; do
        rm -f pids
        TMPDIR=$PWD/temporary env --default-signal "$DOTGMP" ab -- sh -c \
            'trap "" INT TERM; setsid sleep 60 & echo $$ $! >pids; wait' < <(echo input) 3>&- &
        local ab=$! ended=0
        wait_for_file pids
        kill -s "$signal" "$ab"
        wait "$ab" || ended=$?
        [ "$(kill -l "$ended")" = "$signal" ]
        read -r child orphan <pids
        [[ ! -e /proc/$child && ! -e /proc/$orphan && -z $(ls -A temporary) ]]
    done
}

@test "ab: --json is valid whatever bytes the command holds" {
    "$DOTGMP" ab --json --runs 1 -- true $'"\\\n\t\x01' 'π😀' $'\xff\xc0\x80\xed\xa0\x80\xe2\x82' >out
    /usr/bin/python3 -c '
import json
report = json.loads(open("out", "rb").read().decode(), parse_constant=lambda name: 1 / 0)
assert report["command"] == ["true", "\"\\\n\t\x01", "\u03c0\U0001f600", 8 * "\ufffd"]
assert report["identical"] is True and report["speedup"] > 0 and report["speedup_low"] is None'
}

@test "ab: what cannot be tried is status 2, with the reason" {
    run -2 --separate-stderr "$DOTGMP" ab --json -- no-such-command
    holds '.error == "no-such-command: command not found"'
    run -2 "$DOTGMP" ab --input absent -- true
    says 'cannot read absent'
    run -2 "$DOTGMP" ab --input . -- true
    for runs in 0 -1 '' 2x 99999999999999999999; do
        run -2 "$DOTGMP" ab --runs "$runs" -- true
        says '--runs takes a number'
    done
    run -2 --separate-stderr "$DOTGMP" ab --json --runs
    holds '.error == "--runs needs a value"'
    run -0 "$DOTGMP" ab --help
    says 'runs several times'
}

@test "ab: progress and colour are for terminals, and NO_COLOR is honoured" {
    export DOTGMP
    on_terminal '"$DOTGMP" ab --runs 2 cat'
    [[ $output == *'Run 2 of 2'* && $output == *$'\e[32midentical'* ]]
    on_terminal 'NO_COLOR=1 "$DOTGMP" ab --runs 2 true'
    [[ $output == *'Run 2 of 2'* && $output != *$'\e[0m'* ]]
    ab_of 0 true
    [[ $output != *'Run 2'* && $output != *$'\e'* ]]
}
