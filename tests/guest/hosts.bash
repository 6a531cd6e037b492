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

# bundle GMP NAME [USER]: renames a copy of GMP as a wheel would, and prints the path of a copy of
# the plugin, or of USER, that depends on it.
bundle() {
    local folder=$BATS_TEST_TMPDIR/$2 soname=libgmp-$2.so.10.4.1 user=${3:-$PLUGIN}
    mkdir -p "$folder"
    patchelf --set-soname "$soname" --output "$folder/$soname" "$1"
    cp "$user" "$folder"
    user=$folder/${user##*/}
    patchelf --replace-needed libgmp.so.10 "$soname" "$user"
    # shellcheck disable=SC2016 # the loader expands it
    patchelf --set-rpath '$ORIGIN' "$user"
    echo "$user"
}
