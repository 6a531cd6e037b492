#!/usr/bin/env bats
# The names that the library imports and exports, and hosts that have such names of their own.

load common
load guest/hosts

SMALL=$BATS_TEST_DIRNAME/guest/small_plugin.c

# library NAME FLAG...: builds ./NAME.so.
library() {
    cc -shared -fPIC -o "$1.so" "${@:2}"
}

# host_with FLAG...: builds ./host, with more code whose symbols it exports.
host_with() {
    cc -D_GNU_SOURCE -I"$ROOT" -rdynamic -o host "$BATS_TEST_DIRNAME"/guest/{host,system,threads,forks}.c \
        "$@" -pthread -ldl
}

imports() {
    nm --dynamic --undefined-only --format=just-symbols "$BUILD/libdotgmp.so"
}

@test "only the table's functions and one hook are exported" {
    { "$PROGRAMS/tables" symbols && echo __gmon_start__; } | sort >expected
    nm --dynamic --defined-only --format=just-symbols "$BUILD/libdotgmp.so" | sort | diff expected -
}

@test "only glibc 2.17 is needed" {
    for library in "$BUILD"/libdot{gmp,ssl}.so; do
        [ "$(patchelf --print-needed "$library" | grep -v ^ld-linux)" = libc.so.6 ]
        objdump --private-headers "$library" | grep -o 'GLIBC_.*' >versions
        [ "$(sort --version-sort versions <(echo GLIBC_2.17) | tail -1)" = GLIBC_2.17 ]
    done
}

@test "every name imported is reserved to the system" {
    imports | grep -q ^__
    # The linker lists a variable's other names, but binds only the one that is used.
    readelf --wide --relocs "$BUILD"/libdot{gmp,ssl}.so | awk '$3 ~ /^R_/ && $5 ~ /^[a-z]/' >ordinary
    diff /dev/null ordinary
}

@test "a host has variables with the names of libc's functions" {
    echo 'char basename, dl_iterate_phdr, snprintf, strspn, strcspn, memcmp, secure_getenv, mremap, munmap,
        mprotect, madvise, open, write, close, getpid, sigprocmask, syscall;' >names.c
    host_with -w -fno-builtin names.c
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        use_gmp "$gmp"
        on_and_off ./host open="$PLUGIN" call=work call=work_low
    done
}

@test "a program's own version of a GMP function gets the calls of its plugins and of GMP" {
    library small "$SMALL" -lgmp
    host_with -DOVERRIDE "$SMALL"
    for opening in open open-global; do
        same_as_stock ./host "$opening=./small.so" call=six_by_seven "$opening=$PLUGIN" call=work
        grep -qx 'six_by_seven d' ours
        [[ $(notes) == *problem=overridden ]]
    done
    same_as_stock ./host open-deep=./small.so call=six_by_seven
    grep -qx 'six_by_seven 2a' ours
}

@test "a library's own version of a GMP function gets the calls that it would without us" {
    library own -DOVERRIDE "$SMALL" "$BATS_TEST_DIRNAME/guest/plugin.c" -lgmp
    same_as_stock "$HOST" open=./own.so call=six_by_seven call=work open="$PLUGIN" use=0 close \
        use=1 call=work
    grep -qx 'six_by_seven d' ours
    same_as_stock "$HOST" open=libgmp.so.10 open=./own.so call=six_by_seven call=work
    same_as_stock "$LINKED_HOST" open=./own.so call=six_by_seven call=work
    host_with -Wl,--no-as-needed "$PWD/own.so"
    same_as_stock ./host call=six_by_seven call=work
    grep -qx 'six_by_seven d' ours
}

@test "a plugin that does not name GMP keeps it loaded" {
    library small "$SMALL"
    same_as_stock "$HOST" open-global=libgmp.so.10 open=./small.so use=0 close use=1 \
        call=six_by_seven
    assert_accelerated mul_n
}

@test "a plugin's calls go to the global copy, and its allocator, if they would without us" {
    wheel=$(bundle "$SYSTEM_GMP" wheel)
    library small "$SMALL"
    for opening in open open-global; do
        DOTGMP_DISABLE=all same_as_stock "$HOST" open="$wheel" call=set_allocator \
            open-global=libgmp.so.10 "$opening=$GUEST/libunderlinked.so" call=work_low \
            open=./small.so call=six_by_seven
        DOTGMP_DISABLE=all same_as_stock "$LINKED_HOST" "$opening=$wheel" call=set_allocator \
            call=work_low
    done
}

@test "a library is linked at a high address, and loaded below it" {
    library high "$SMALL" -lgmp -Wl,-Ttext-segment=0x7fff00000000
    cp high.so higher.so
    same_as_stock "$HOST" open=./high.so open=./higher.so call=six_by_seven
    assert_accelerated mul_n
}
