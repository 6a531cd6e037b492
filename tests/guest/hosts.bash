# What the tests of hosts and of GMP's builds share. Load it after `common`.
# shellcheck disable=SC2034 # the variables are for the files that load this one

GUEST=$BUILD/tests/guest
HOST=$GUEST/host               # it has no GMP until it opens a plugin
LINKED_HOST=$GUEST/linked-host # it starts with the plugin, and so with GMP
PLUGIN=$GUEST/libplugin.so
SYSTEM_GMP=$(ldd "$PLUGIN" | awk '/libgmp/ { print $3 }')
SYMBOLIC_GMP=$BUILD/tests/reach/symbolic/libgmp.so.10

# Profiled hosts write gmon.out where they run.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# use_gmp PATH: later commands get this libgmp.so.10 in place of the system's.
use_gmp() {
    export LD_LIBRARY_PATH=${1%/*}
}

# on_and_off COMMAND...: it prints the same as stock with the kernels disabled and with them on,
# and they run only when on.
on_and_off() {
    DOTGMP_DISABLE=all same_as_stock "$@"
    [ "$(calls accelerated)" -eq 0 ]
    same_as_stock "$@"
    assert_accelerated add_n sub_n mul sqr
}

# notes: what the last `preloaded` said of each copy of GMP, without versions and paths.
notes() {
    awk '/^# gmp / { print $4, $5, $6 }' "$BATS_TEST_TMPDIR/stats"
}

# assert_notes LINE...
assert_notes() {
    diff <(printf '%s\n' "$@") <(notes)
}

# bundle GMP NAME [USER]: prints the path of a copy of the plugin, or of USER, that depends on a
# renamed copy of GMP.
bundle() {
    "${BASH_SOURCE[0]%/*}/../reach/bundle.sh" "$1" "${3:-$PLUGIN}" "$BATS_TEST_TMPDIR/$2"
}

# decodes_as_objdump LIBRARY: we find the same lengths and addresses in its exported functions.
decodes_as_objdump() {
    "$BUILD/tests/reach/inspect" "$1" >ours
    [ "$(wc -l <ours)" -gt 50000 ]
    objdump --disassemble --insn-width=16 "$1" | awk -F '\t' 'NF == 3 {
        gsub(/[ :]/, "", $1)
        is_direct = split($3, words, " ") > 2 && words[1] ~ /^(j|call|loop)/ && words[2] !~ /^\*/
        named = is_direct ? " " words[2] : match($3, /# [0-9a-f]+/) ? substr($3, RSTART + 1, RLENGTH - 1) : ""
        print $1, split($2, bytes, " ") named
    }' >theirs
    [ -z "$(comm -23 <(sort -u ours) <(sort theirs) | tee /dev/stderr)" ]
}
