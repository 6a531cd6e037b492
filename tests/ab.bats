# dotgmp ab.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load ab

@test "ab: one screen tells results, times, memory and calls" {
    run -0 env LC_ALL=C "$DOTGMP" ab --runs 2 -- pi 30000 </dev/null
    says 'Results identical: 30.0 kB of output and exit status 0'
    [[ $output =~ Stock\ GMP\ .*s\ +peak\ memory\ [0-9.]+\ MB ]]
    [[ $(tr -s ' \n' ' ' <<<"$output") =~ 95%\ interval\ [0-9.]+\ to\ [0-9.]+,\ 2\ runs ]]
    [[ $output =~ mul\ +[0-9]+-[0-9.k]+\ +[0-9.k]+ ]]
    [ "$(sed '/^Warning/,/^Calls/d' <<<"$output" | wc -l)" -le 23 ]
    [ "$(grep -v LD_PRELOAD <<<"$output" | wc -L)" -le 80 ]
}

@test "ab: the line that it gives turns the shim on, from an awkward folder too" {
    for folder in plain "it's a: folder"; do
        copy_build "$folder"
        DOTGMP=$folder/dotgmp ab_of 0 "$GAINING" --runs 1
        reaches_gmp sh -c "cd /; ${lines[-1]}"'; exec "$@"' sh
    done
}

@test "ab: the line is offered only after a gain that is dotgmp's doing" {
    ab_of 0 "$GAINING" --runs 1 --json
    holds '.gained and .cause == null'
    for script in true 'shimmed || sleep 0.1' 'pi 2000; ! shimmed || sleep 0.1' "$GAINING; false"; do
        ab_of 0 "$script" --runs 1
        [[ $output != *Enable* && $output != *LD_PRELOAD=* ]]
    done
    ab_of 0 true --runs 1 --json
    holds '.gained == false and (.enable | startswith("export LD_PRELOAD="))'
}

@test "ab: a counting run comes first, and then the sides alternate in leading" {
    ab_of 0 'if [ -n "$DOTGMP_PROFILE" ]; then c=C; elif shimmed; then c=D; else c=S; fi
        printf $c >>order' --runs 4
    [ "$(cat order)" = CSDDSSDDS ]
}

@test "ab: it picks a number of runs" {
    run -0 "$DOTGMP" ab --json -- true
    holds '.runs >= 5 and .runs <= 100'
}

@test "ab: a gain, a loss and neither are told apart" {
    ab_of 0 'shimmed || sleep 0.2' --runs 5 --json
    holds '.measurable and 1 < .speedup_low and .speedup_low < .speedup and .speedup < .speedup_high'
    holds '.stock_seconds > 0.2 and (.stock_seconds / .dotgmp_seconds / .speedup - 1 | fabs) < 1e-4'
    ab_of 0 'if shimmed; then sleep 0.2; fi' --runs 5
    says 'which is slower'
    # The first of each pair is slow, whichever side that is.
    ab_of 0 'echo >>count; [ $(($(wc -l <count) % 2)) = 1 ] || sleep 0.1' --runs 4
    says 'no measurable difference'
    says 'Cause The command loaded no GMP'
}

@test "ab: a gain that is lost in the noise asks for more runs" {
    ab_of 0 'pi 2000; shimmed || [ -e once ] || { touch once; sleep 0.5; }'
    says 'is within the noise'
    says 'Advice Use more --runs'
}

@test "ab: peak memory is each side's own" {
    ab_of 0 'shimmed || dd if=/dev/zero of=/dev/null bs=60M count=1' --json
    holds '.stock_peak_bytes > 60e6 and .dotgmp_peak_bytes < 30e6'
}

@test "ab: changed output is status 1, if only by a byte in the middle or at the end" {
    ab_of 1 'seq 50000; if shimmed; then echo a; else echo b; fi; seq 50000'
    says 'DIFFERENT output'
    says 'stock: b dotgmp: a'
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
    says 'Verified NO: add_n at 100 limbs differs from GMP'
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
    ab_of 2 'echo >>count; [ "$(wc -l <count)" -ge 3 ] && echo late; sleep 0.02' --runs 1 --json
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

@test "ab: --json is valid whatever bytes the command holds" {
    "$DOTGMP" ab --json --runs 1 -- sh -c 'sleep 0.02' $'"\\\n\t\x01' 'π😀' $'\xff\xc0\x80\xed\xa0\x80\xe2\x82' >out
    /usr/bin/python3 -c '
import json
report = json.loads(open("out", "rb").read().decode(), parse_constant=lambda name: 1 / 0)
assert report["command"] == ["sh", "-c", "sleep 0.02", "\"\\\n\t\x01", "\u03c0\U0001f600", 8 * "\ufffd"]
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

@test "ab: a bad option, pattern or file is an error before anything runs" {
    mkfifo pipe
    refuses() {
        run -2 --separate-stderr "$DOTGMP" ab "${@:2}" --prepare 'touch ran' --json -- touch ran
        says "$1"
        holds '.error != null and .warnings == []'
        [ ! -e ran ]
    }
    refuses "--ignore 'took (' is not a regular expression" --ignore 'took ('
    refuses 'needs no * in front' --ignore '*took*'
    refuses 'empty pattern' --ignore ''
    refuses 'line break' --ignore $'a\nb'
    refuses 'it is a folder' --compare .
    refuses 'not a regular file' --compare pipe
    refuses 'Not a directory' --compare pipe/result
    refuses "cannot compare ''" --compare ''
    refuses '--status takes a number' --status 256
    refuses 'cannot both be given' --markdown
    refuses 'unknown option --igonre' --igonre x
    for duration in '' soon 5x -1 1,5m 1:30 1:75:00 1h30 1e3 0x10 inf nan '1 2'; do
        refuses '--for takes a duration such as' --for "$duration"
    done
    refuses 'from 10ms to 365d' --for 0
    run -2 "$DOTGMP" ab --compare absent/result -- touch ran
    says 'there is no folder absent'
    [ ! -e ran ]
}

@test "ab: --markdown gives tables with the CPU and the versions, whatever the command holds" {
    run -0 "$DOTGMP" ab --markdown --runs 1 -- sh -c 'pi 2000 | cat; sleep 0.05 # `a`'
    says '| Command | `` sh -c '\''pi 2000 \| cat; sleep 0.05 # `a`'\'' `` |'
    says "| CPU | $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo | tr -s ' ')"
    says "| dotgmp | $("$DOTGMP" --version | cut -d ' ' -f 2) |"
    says "$(getconf GNU_LIBC_VERSION) |"
    [[ $output == *'| GMP | 6.'* && $output == *'| Speed-up | '* && $output == *'| `mul` | '* ]]
    # Every row has as many cells as its table's heading.
    awk '{ gsub(/\\\|/, ""); cells = gsub(/\|/, "") }
        !cells { heading = 0; next } !heading { heading = cells } cells != heading { exit 1 }' <<<"$output"
}
