# What the tests of the dotgmp command share: `load tool`.
# shellcheck disable=SC2034,SC2154 # variables pass to and from Bats and the files that load this one

load common

DOTGMP=$BUILD/dotgmp
export DOTGMP_LIBRARY=$SHIM
unset MAKEFLAGS MAKELEVEL MAKE_RESTARTS NO_COLOR XDG_STATE_HOME

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export HOME=$BATS_TEST_TMPDIR/home
}

# says TEXT: the last `run` printed it, however its lines were wrapped.
says() {
    if [[ $(tr -s ' \n' ' ' <<<"$output ${stderr:-}") != *"$1"* ]]; then
        printf 'expected "%s" in:\n%s\n%s\n' "$1" "$output" "${stderr:-}" >&2
        return 1
    fi
}

# holds FILTER: the last `run` printed one JSON value, for which jq's FILTER is true.
holds() {
    if ! jq --exit-status --slurp "length == 1 and (.[0] | $1)" <<<"$output" >/dev/null; then
        printf 'expected %s in:\n%s\n' "$1" "$output" >&2
        return 1
    fi
}

# copy_build FOLDER: puts the command there, with the library beside it, for it to find.
copy_build() {
    mkdir -p "$1"
    cp "$DOTGMP" "$SHIM" "$1"
    unset DOTGMP_LIBRARY
}

# reaches_gmp COMMAND...: the command, with pi after it, runs pi on the kernels.
reaches_gmp() {
    rm -f "$BATS_TEST_TMPDIR/stats"
    DOTGMP_STATS=$BATS_TEST_TMPDIR/stats "$@" pi 20000 >"$BATS_TEST_TMPDIR/digits"
    pi 20000 | cmp - "$BATS_TEST_TMPDIR/digits"
    [ "$(calls accelerated)" -gt 0 ]
}

wait_for_file() {
    # shellcheck disable=SC2016 # for the inner shell
    timeout 10 sh -c 'until [ -s "$0" ]; do sleep 0.02; done' "$1"
}
