# What every Bats file starts from: `load common`.
# shellcheck disable=SC2034 # the variables are for the files that load this one

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=$(realpath -m "${BUILD:-$ROOT/build}")
PROGRAMS=$BUILD/tests/programs
unset LD_PRELOAD "${!DOTGMP_@}"

has_ifma() {
    [ -z "${WITHOUT_IFMA:-}" ] && grep -qw avx512ifma /proc/cpuinfo
}

needs_ifma() {
    has_ifma || skip "this CPU has no AVX-512 IFMA"
}

needs_fast_kernels() {
    has_ifma || skip "too slow on the plain-C kernels"
}

# The library whose kernels can run here: the real one, or its plain-C twin.
if has_ifma; then
    SHIM=$BUILD/libdotgmp.so
else
    SHIM=$BUILD/portable/libdotgmp.so
fi

# preloaded COMMAND...: runs it under the shim, and leaves its counters for `calls`.
preloaded() {
    rm -f "$BATS_TEST_TMPDIR/stats"
    env LD_PRELOAD="$SHIM" DOTGMP_STATS="$BATS_TEST_TMPDIR/stats" "$@"
}

# calls accelerated|forwarded [FUNCTION [LEAST_LIMBS]]: a count from the last `preloaded`.
calls() {
    awk -v kind="$1" -v name="${2:-}" -v least="${3:-0}" '
        !/^#/ && (name == "" || $1 == name) && $2 + 0 >= least {
            total += kind == "accelerated" ? $3 : $4
        }
        END { printf "%.0f\n", total }' "$BATS_TEST_TMPDIR/stats"
}

# The last `preloaded` found its target. The shim notes that at once, so it shows after a crash too.
assert_found_gmp() {
    grep -q "^# ${TARGET_NOTE:-gmp} " "$BATS_TEST_TMPDIR/stats"
}

# assert_accelerated FUNCTION...: with no counters at all, it fails too.
assert_accelerated() {
    local name
    for name; do
        if [[ $(calls accelerated "$name") != [1-9]* ]]; then
            echo "no call of $name was accelerated" >&2
            cat "$BATS_TEST_TMPDIR/stats" >&2
            return 1
        fi
    done
}

# same_as_stock COMMAND...: it succeeds, and prints the same with the shim as without. Counting
# takes another path through the shim, so the command runs both with counters and without.
same_as_stock() {
    "$@" >"$BATS_TEST_TMPDIR/stock" </dev/null
    [ -s "$BATS_TEST_TMPDIR/stock" ]
    env LD_PRELOAD="$SHIM" "$@" >"$BATS_TEST_TMPDIR/ours" </dev/null
    cmp "$BATS_TEST_TMPDIR/stock" "$BATS_TEST_TMPDIR/ours"
    preloaded "$@" >"$BATS_TEST_TMPDIR/ours" </dev/null
    cmp "$BATS_TEST_TMPDIR/stock" "$BATS_TEST_TMPDIR/ours"
    assert_found_gmp
}

# real_program FUNCTION... -- COMMAND...: the same as on stock GMP, with calls of each function
# accelerated. Where that took the twin, the shipped library forwards every call.
real_program() {
    local names=()
    while [ "$1" != -- ]; do
        names+=("$1")
        shift
    done
    shift
    same_as_stock "$@"
    assert_accelerated "${names[@]}"
    has_ifma && return
    SHIM=$BUILD/libdotgmp.so preloaded "$@" >"$BATS_TEST_TMPDIR/ours" </dev/null
    cmp "$BATS_TEST_TMPDIR/stock" "$BATS_TEST_TMPDIR/ours"
    [ "$(calls accelerated)" -eq 0 ]
    [ "$(calls forwarded)" -gt 0 ]
}
