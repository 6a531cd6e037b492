# What the tests of dotgmp ab share: `load ab`.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2034 # the variables are for the files that load this one

load tool

# A script with accelerated calls that is faster with the shim, even on the plain-C kernels.
GAINING='pi 2000; shimmed || sleep 0.3'

# A curve of GMP-ECM, which prints how long each step took.
ECM=(ecm -sigma 1:7 100 100)
ECM_INPUT='2^1279-1'

# ab_of STATUS SCRIPT [OPTION...]: a trial of a shell script, in which `shimmed` tells the side.
ab_of() {
    run "-$1" "$DOTGMP" ab --runs 2 "${@:3}" -- sh -c \
        'shimmed() { grep -q libdotgmp /proc/$$/maps; }; '"$2"
}

# warns TEXT...: one of the JSON's warnings has all these texts.
warns() {
    local text filter=true
    for text; do
        filter+=" and contains(\"$text\")"
    done
    holds "any(.warnings[]; $filter)"
}

has_no_verdict_on_speed() {
    holds '.speedup == null and .speedup_low == null and .measurable == false and .gained == false'
}

# on_terminal COMMAND_LINE
on_terminal() {
    run -0 env TERM=xterm SHELL=/bin/sh script --quiet --return --command "$1" /dev/null </dev/null
}
