# dotgmp ab on jobs whose output varies, or whose results are files.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load ab

@test "ab: GMP-ECM's timings vary, and it still gets a speed-up and a run in verify mode" {
    run -2 "$DOTGMP" ab --json --runs 1 -- sh -c '"$@"; date +%N' sh "${ECM[@]}" <<<"$ECM_INPUT"
    holds '.repeatable == false and .identical == false and .speedup > 0'
    holds '.verified == true and .verified_calls > 1000 and .differences[0].other_side == "stock"'
    run -0 "$DOTGMP" ab --json --runs 1 --ignore took -- "${ECM[@]}" <<<"$ECM_INPUT"
    holds '.identical and .verified == null and .differences == []'
}

@test "ab: the first lines that differ are shown, and only those" {
    ab_of 2 'pi 2000; echo same; for i in 1 2 3 4; do echo "seed$i $$"; done' --runs 1
    [[ $output =~ one\ run:\ seed1\ [0-9]+$'\n'\ +another:\ seed1\ [0-9]+ ]]
    [[ $output == *seed3* && $output != *'run: seed4'* && $output != *'run: same'* ]]
    says '--ignore PATTERN'
    says 'accelerated calls matched GMP'
}

@test "ab: a difference is found far along a line, after megabytes, and in a line's end" {
    ab_of 1 'printf %09999d 0; if shimmed; then echo ours; else echo theirs; fi' --runs 1 --json
    holds '.differences == [{in: "the output", other_side: "dotgmp",
        first: "...00000000000000000000theirs", other: "...00000000000000000000ours"}]'
    ab_of 2 'seq 500000; echo "pid $$"' --runs 1 --json
    holds '[.differences[].first[:4]] == ["pid "]'
    ab_of 1 'printf a; shimmed || echo' --runs 1 --json
    holds '.differences[0] | .first == "a\\n" and .other == "a"'
}

@test "ab: verify mode finds a faulty call behind varying output, though a script hides the abort" {
    DOTGMP_LIBRARY=$BUILD/tests/broken/libdotgmp.so \
        ab_of 1 'echo $$; echo "x = 3^4020; x + (x - 1);" | gp -q 2>/dev/null; true' --runs 1 --json
    holds '.verified == false and .identical == false and .gained == false'
}

@test "ab: a run in verify mode that fails verifies nothing" {
    ab_of 2 'echo $$; pi 2000; [ -z "$DOTGMP_VERIFY" ]' --runs 1 --json
    holds '.verified == null'
}

@test "ab: --ignore can be repeated, and hides no other difference" {
    ab_of 0 'echo "seed $$"; echo kept; printf "at $$"' --runs 1 --ignore '^seed' --ignore '^at'
    says 'identical: 5 bytes of output (less ignored lines)'
    ab_of 1 'echo "seed $$"; shimmed && echo a || echo b' --runs 1 --ignore seed
    says 'stock: b dotgmp: a'
}

@test "ab: --ignore takes patterns as people type them, and lines however they come" {
    for pattern in 'took [0-9]+ms$' 'took \d+ms' '(?i)TOOK' '^Step\s[\d.]+ ' '(?:nothing|took)' \
        $'ms$\r'; do
        ab_of 0 'printf "Step 1.0 to"; printf "ok $$ms\r\n\0\377 kept\n"' --runs 1 --ignore "$pattern"
        says 'identical: 8 bytes'
    done
    ab_of 0 'printf "long %0200000d $$\nkept %0200000d\n" 0 0' --runs 1 --ignore ^long
    says 'identical: 200 kB'
}

@test "ab: a pattern that matches no line, or every line, gets a warning" {
    ab_of 0 'echo "time (ms)"' --runs 1 --ignore 'time (ms)' --json
    warns 'matched no line' 'regular expression'
    ab_of 0 'echo $$' --runs 1 --ignore 'a|' --json
    warns 'Every line' --ignore
}

@test "ab: --prepare comes before every run, in order, untimed and with no share of the input" {
    ab_of 2 'printf r >>log; cat; echo $$' --runs 1 --json --prepare 'printf p >>log; cat' \
        --prepare 'printf q >>log; sleep 0.25' <<<input
    [[ $(cat log) =~ ^(pqr){4,}$ ]]
    holds '.stock_seconds < 0.25 and .dotgmp_seconds < 0.25 and .stock_output_bytes > 6'
    run -2 "$DOTGMP" ab --prepare 'echo no luck >&2; exit 3' -- touch ran
    says 'ended with exit status 3: no luck'
    [ ! -e ran ]
}

@test "ab: GMP-ECM's save file is compared, less its line's date" {
    local save='"$@" >/dev/null && tr ";" "\n" <curve >fields'
    run -0 "$DOTGMP" ab --runs 1 --prepare 'rm -f curve' --compare fields --ignore TIME= -- \
        sh -c "$save" sh ecm -save curve "${ECM[@]:1}" <<<"$ECM_INPUT"
    says 'identical: fields, 0 bytes of output'
    run -0 "$DOTGMP" ab --json --runs 1 --prepare 'rm -f curve' --compare curve --ignore 'took|TIME=' \
        -- ecm -save curve "${ECM[@]:1}" <<<"$ECM_INPUT"
    warns 'Every line of curve was left out'
}

@test "ab: a changed file is status 1, even beside output that varies" {
    ab_of 1 'echo $$; echo same >a; shimmed && echo 1 >b || echo 2 >b' --compare a --compare b
    says 'DIFFERENT file: b stock: 2 dotgmp: 1'
    ab_of 2 'echo $$ >a' --runs 1 --compare a
    says 'not repeatable: a changes'
}

@test "ab: a file left by another run does not pass for this one's" {
    ab_of 1 'shimmed || echo result >a' --runs 1 --compare a
    says 'this run did not write the file'
    ab_of 1 'shimmed || : >a' --runs 1 --compare a --prepare 'rm -f a'
    says 'there is no such file'
    ab_of 0 '[ -e b ] || echo result >b' --runs 1 --compare b --json
    warns 'b as they found it' --prepare
    ab_of 2 'echo >result' --compare reslut
    says '--compare reslut: the command did not write that file'
}
