# dotgmp ab on long jobs: Ctrl-C, the time left, and --for.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load ab
load guest/hosts

ENDLESS='x = 3^4000; print("began"); while (1, x * x)'

# interrupt SIGNAL RUN [OPTION...]: a trial that gets the signal in that run, whose children resist.
interrupt() {
    rm -f pids count
    env --default-signal "$DOTGMP" ab --runs 9 "${@:3}" -- sh -c '
        echo "$DOTGMP_PROFILE" >>count; sleep 0.02; [ "$(wc -l <count)" = "$0" ] || exit 0
        trap "" INT TERM; setsid sleep 60 & echo $$ $! >pids; wait' "$2" < <(echo input) >report 3>&- &
    local ab=$! ended=0 child orphan
    wait_for_file pids
    kill -s "$1" "$ab"
    wait "$ab" || ended=$?
    [ "$(kill -l "$ended")" = "$1" ]
    read -r child orphan <pids
    [[ ! -e /proc/$child && ! -e /proc/$orphan && ! -e $(head -n 1 count) ]]
    output=$(cat report)
}

@test "ab: a signal gets a report of the runs so far, and leaves no process and no file" {
    mkdir temporary
    TMPDIR=$PWD/temporary interrupt INT 7 --json
    holds '.interrupted and .runs == 2 and .identical and .speedup_low > 0'
    warns 'Interrupted after 5 timed runs' --for
    [ -z "$(ls -A temporary)" ]
    interrupt TERM 1 --json
    holds '.interrupted and .runs == 0 and .identical == false and .stock_seconds == null'
    has_no_verdict_on_speed
}

@test "ab: Ctrl-C at the terminal, which the command gets too, is not taken for a failed run" {
    export DOTGMP
    echo 'echo >>count; sleep 0.02; [ "$(wc -l <count)" -lt 4 ] || { echo >waiting; sleep 60; }' >job
    run env --default-signal NO_COLOR=1 SHELL=/bin/sh script --quiet --command 'exec "$DOTGMP" ab sh job' \
        /dev/null < <(wait_for_file waiting && printf '\003')
    output=${output//$'\r'/}
    says 'Results identical'
    says 'Interrupted after 2 timed runs'
}

@test "ab: progress shows the time left" {
    export DOTGMP
    on_terminal '"$DOTGMP" ab --runs 2 sleep 0.05'
    [[ $output =~ Run\ 1\ of\ 2,\ stock\ GMP\;\ about\ [0-9]+\ s\ left ]]
}

@test "ab: --for takes durations as people type them" {
    export DOTGMP
    # The time left, as the first run begins, is that of four runs.
    while IFS='|' read -r duration left; do
        export duration
        on_terminal '"$DOTGMP" ab --runs 1 --for "$duration" true'
        says "not timed; about $left left"
    done <<'END'
10|40 s
2500ms|10 s
 1.5 Min |6 min 0 s
1h30m|6 h 0 min
1 hour 15 minutes|5 h 0 min
0:01:05|4 min 20 s
.5d|48 h 0 min
END
}

@test "ab: --for stops an endless job, compares how far each side got, and says what that assumes" {
    run -0 "$DOTGMP" ab --runs 1 --for 0.25s -- gp -q <<<"$ENDLESS"
    [[ $(tr -s ' \n' ' ' <<<"$output") =~ [0-9kM]\ GMP\ calls\ on\ stock\ GMP\ and\ [0-9] ]]
    says 'This assumes that every run makes the same calls'
    says 'accelerated calls matched GMP'
    [[ $output != *'peak memory 0'* ]]
}

@test "ab: with --for, the side that gets further is the faster" {
    ab_of 0 'while :; do pi 300; [ -z "$DOTGMP_DISABLE" ] || sleep 0.15; done' \
        --runs 1 --for 0.4 --json
    holds '.stopped and .dotgmp_progress > .stock_progress and .speedup > 1'
    holds '.verified and .identical == false and .repeatable and .stock_status == null'
}

@test "ab: --for counts the same calls on both sides, however GMP is reached" {
    for folder in '' "${SYMBOLIC_GMP%/*}"; do
        LD_LIBRARY_PATH=$folder run -0 "$DOTGMP" ab --json --runs 1 --for 1m -- \
            gp -q <<<'x = 3^9000; y = 7^3000; [x * y, x \ y, gcd(x + 1, y + 1), sqrtint(x)] % 97'
        holds '.identical and .stopped == false and .accelerated_calls > 0'
        holds '.stock_progress > 0 and .stock_progress == .dotgmp_progress'
    done
}

@test "ab: --for compares the output so far, and has no verdict on a job without calls" {
    ab_of 0 'exec sleep 60' --runs 1 --for 50ms --json
    warns 'before their first GMP call' 'longer --for'
    has_no_verdict_on_speed
    ab_of 2 'echo $$; exec sleep 60' --runs 2 --for 0.1 --json
    holds '.repeatable == false'
}
