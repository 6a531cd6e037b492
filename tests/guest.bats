#!/usr/bin/env bats
# Hosts of the kinds that have broken other preload libraries.

load common
load guest/hosts

@test "GMP arrives late, outside the global scope" {
    on_and_off "$HOST" open="$PLUGIN" call=work call=work_low
}

@test "GMP is called from a constructor that runs before ours" {
    WORK_IN_CONSTRUCTOR=1 on_and_off "$LINKED_HOST"
    WORK_IN_CONSTRUCTOR=1 on_and_off "$GUEST/profiled-linked-host"
    WORK_IN_CONSTRUCTOR=1 on_and_off "$HOST" open="$PLUGIN"
}

@test "GMP is called from destructors, and by a thread during exit" {
    export WORK_IN_DESTRUCTOR=1
    on_and_off "$HOST" open="$PLUGIN" close
    on_and_off "$HOST" open="$PLUGIN" keep-calling=work
    on_and_off "$HOST" open="$GUEST/libunderlinked-group.so" keep-calling=work
    on_and_off "$LINKED_HOST" keep-calling=work
}

@test "GMP is unloaded, and loaded again at another address" {
    local round=(open="$PLUGIN" call=work call=work_low evict)
    on_and_off "$HOST" "${round[@]}" "${round[@]}" "${round[@]}"
    [ "$(notes | wc -l)" -eq 3 ]
}

@test "the allocator that a plugin gave GMP goes with the plugin" {
    on_and_off "$HOST" open="$PLUGIN" call=set_allocator call=work evict \
        open="$PLUGIN" call=work call=work_low
}

@test "many threads make their first call at once, while one forks" {
    on_and_off "$LINKED_HOST" race-and-fork=work
    on_and_off "$HOST" open="$PLUGIN" race-and-fork=work
}

@test "a host forks from a handler that interrupted fork, or jumps out of fork" {
    for step in fork-inside-fork jump-out-of-fork; do
        [ "$(preloaded "$HOST" "$step")" = "$("$HOST" "$step")" ]
        on_and_off "$LINKED_HOST" "$step" call=work
        on_and_off "$HOST" "$step" open="$PLUGIN" call=work
    done
}

@test "a sandbox kills for any system call that malloc and free would not make" {
    "$HOST" call-in-sandbox=getpagesize || skip "this system does not offer seccomp"
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        use_gmp "$gmp"
        on_and_off "$LINKED_HOST" call-in-sandbox=work call-in-sandbox=work_huge
        DOTGMP_VERIFY=1 on_and_off "$HOST" open="$PLUGIN" call-in-sandbox=work
    done
}

@test "huge pages are asked for only when the user allows it" {
    asks() {
        strace -o trace -e madvise -E LD_PRELOAD="$SHIM" "$@" "$LINKED_HOST" call=work_huge
        grep -q 'MADV_HUGEPAGE' trace
    }
    run -1 asks
    asks -E DOTGMP_HUGE_PAGES=1
    run -1 asks -E DOTGMP_HUGE_PAGES=0
}

@test "signal handlers, the signal mask and the rounding mode stay, and no thread starts" {
    on_and_off "$HOST" show-process open="$PLUGIN" call=work call=work_low show-process
}

@test "a thread has 32 KiB of stack" {
    DOTGMP_SCALAR=1 SHIM=$BUILD/libdotgmp.so same_as_stock "$LINKED_HOST" call-on-small-stack=work
    has_ifma || export DOUBLE_THE_STACK=1 # the twin keeps each vector in memory
    on_and_off "$LINKED_HOST" call-on-small-stack=work
    on_and_off "$HOST" open="$PLUGIN" call-on-small-stack=work
}

@test "a program has no GMP at all" {
    for disabled in "" all; do
        DOTGMP_DISABLE=$disabled run preloaded "$HOST" open=libm.so.6 close
        [ "$status" -eq 0 ]
        [ "$output" = "done" ]
        [ ! -s "$BATS_TEST_TMPDIR/stats" ]
    done
}

@test "a call with no GMP loaded ends with a message" {
    run -127 preloaded "$HOST" add-by-name
    [[ $output == "dotgmp: __gmpn_add_n was called, but no GMP"* ]]
}

@test "errno and dlerror are left as they were" {
    local steps=(call-with-dlerror=errno_after_call call=work)
    on_and_off "$LINKED_HOST" "${steps[@]}"
    on_and_off "$HOST" open="$PLUGIN" "${steps[@]}"
    grep -qx "errno_after_call 21, then no_such_symbol" "$BATS_TEST_TMPDIR/ours"
}

# without_avx512 COMMAND...: the real library, on a CPU that cannot run its kernels.
without_avx512() {
    "$HOST" open="$PLUGIN" call=work >"$BATS_TEST_TMPDIR/stock"
    for disabled in "" all; do
        rm -f "$BATS_TEST_TMPDIR/stats"
        DOTGMP_DISABLE=$disabled DOTGMP_STATS=$BATS_TEST_TMPDIR/stats \
            "$@" "$HOST" open="$PLUGIN" call=work >"$BATS_TEST_TMPDIR/ours"
        cmp "$BATS_TEST_TMPDIR/stock" "$BATS_TEST_TMPDIR/ours"
        [ "$(calls accelerated)" -eq 0 ]
        [ "$(calls forwarded)" -gt 0 ]
        [[ $(notes) == *problem=no-ifma ]]
    done
}

@test "the CPU has no AVX-512: QEMU's Nehalem" {
    without_avx512 qemu-x86_64 -cpu Nehalem -E LD_PRELOAD="$BUILD/libdotgmp.so"
}

@test "the CPU has no AVX-512: Valgrind" {
    without_avx512 env LD_PRELOAD="$BUILD/libdotgmp.so" valgrind -q --error-exitcode=1
}

@test "the library is preloaded twice, under two names" {
    cp "$SHIM" "$BATS_TEST_TMPDIR/twin.so"
    patchelf --set-soname twin.so "$BATS_TEST_TMPDIR/twin.so"
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        use_gmp "$gmp"
        SHIM="$SHIM $BATS_TEST_TMPDIR/twin.so" \
            on_and_off "$LINKED_HOST" call=work call=work_low
    done
}

@test "the library is opened by dlopen, after GMP" {
    run -0 "$HOST" open="$PLUGIN" open="$SHIM" add-by-name
    [ "${lines[0]}" = 42 ]
}

@test "a build by clang works" {
    SHIM=$BUILD/clang/${SHIM#"$BUILD"/}
    [ -e "$SHIM" ] || skip "make test builds it, where clang is installed"
    on_and_off "$LINKED_HOST" call=work call=work_low
    on_and_off "$HOST" open="$(bundle "$SYMBOLIC_GMP" a)" call=work call=work_low
}
