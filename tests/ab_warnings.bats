# What dotgmp ab warns of, and when it gives no verdict on speed.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load ab

@test "ab: later runs that fail where the first did not" {
    local job=(ecm -save curve "${ECM[@]:1}")
    run -0 "$DOTGMP" ab --json --ignore took -- "${job[@]}" <<<"$ECM_INPUT"
    warns 'Later runs failed' 'keep state' --prepare
    has_no_verdict_on_speed
    holds '.runs == 3'
    run -0 "$DOTGMP" ab --runs 2 -- mkdir once
    says 'Speed-up no verdict: runs failed Warning Later runs failed'
}

@test "ab: a status that means success, as when GMP-ECM finds a factor" {
    local job=(sh -c 'sleep 0.02; echo 1000003*1000033*1000037 | ecm -q -sigma 1:7 200')
    local found=0
    "${job[@]}" || found=$?
    run -0 "$DOTGMP" ab --json --runs 1 -- "${job[@]}"
    warns 'The command failed' "use --status $found"
    has_no_verdict_on_speed
    run -0 "$DOTGMP" ab --json --runs 1 --status "$found" -- "${job[@]}"
    holds ".speedup > 0 and .stock_status == $found"
}

@test "ab: a cached result gets no verdict, until --prepare removes it" {
    local script='[ -e digits ] || { pi 2000 >digits; sleep 0.3; }; cat digits'
    ab_of 0 "$script" --json
    warns 'The first run took' 'with 0 of its' cached --prepare
    has_no_verdict_on_speed
    ab_of 0 "$script" --runs 1 --json --prepare 'rm digits'
    holds '.speedup > 0 and all(.warnings[]; contains("cached") | not)'
}

@test "ab: a cache is noticed though it saves less than the start of the program costs" {
    ab_of 0 '[ -e digits ] || pi 2000 >digits; sleep 0.02' --json
    warns 'with 0 of its' cached --prepare
    has_no_verdict_on_speed
}

@test "ab: a slow first run that did the same arithmetic keeps its verdict" {
    ab_of 0 'pi 2000; [ -e warm ] || { touch warm; sleep 0.6; }' --json
    warns 'for the same arithmetic' --prepare
    holds '.speedup > 0'
}

@test "ab: a first run with other results" {
    ab_of 0 'ls; touch state' --json
    warns 'first, untimed run, the output was not the same' --prepare
}

@test "ab: an outlier" {
    ab_of 0 'echo >>count; sleep 0.02; [ "$(wc -l <count)" != 4 ] || sleep 0.6' --runs 5 --json
    warns Outliers --runs
}

@test "ab: a busy machine" {
    local cpu
    cpu=$(sed -nE 's/^Cpus_allowed_list:\s*([0-9]+).*/\1/p' /proc/self/status)
    timeout 10 taskset -c "$cpu" sh -c 'while :; do :; done' 3>&- &
    run -0 taskset -c "$cpu" "$DOTGMP" ab --json --runs 1 -- sleep 0.15
    kill $!
    warns 'The machine was busy' 'of 1 CPU' --runs
}

@test "ab: a job too short to time, and one that did no work" {
    run -0 "$DOTGMP" ab --json --runs 9 -- true
    warns 'too short to time' 'larger input'
    has_no_verdict_on_speed
    run -0 "$DOTGMP" ab --json --runs 1 -- sleep 0.03
    holds '.speedup > 0 and all(.warnings[]; contains("too short") | not)'
}

@test "ab: a helper that holds the output open is not timed, and is ended" {
    run -0 timeout 20 "$DOTGMP" ab --json --runs 1 -- sh -c 'sleep 60 & echo $! | tee -a pids >&2'
    holds '.identical and .stock_seconds < 0.2 and .dotgmp_seconds < 0.2'
    warns 'left a helper running'
    while read -r pid; do
        [ ! -e "/proc/$pid" ]
    done <pids
}

@test "ab: output that just trails the command is still compared" {
    ab_of 0 '{ sleep 0.02; echo late; } &' --runs 1
    says 'identical: 5 bytes'
}
