#!/usr/bin/env bats
# The library, as built here, inherited by a child on an older glibc.

load ../common
load ../guest/hosts
load systems

# The hosts are compiled here against conda-forge's sysroot, which then serves as their root.
use_glibc_2_17() {
    install_conda "$INSTALLED/glibc-2.17" sysroot_linux-64=2.17 gmp=6.3.0
    local prefix=$INSTALLED/glibc-2.17
    local root=$prefix/x86_64-conda-linux-gnu/sysroot
    use_root "$root"
    use_gmp "$prefix/lib/libgmp.so.10"
    mkdir -p kernel-headers # the hosts name newer system calls than the sysroot knows
    ln -s /usr/include/{linux,asm-generic,x86_64-linux-gnu/asm} kernel-headers
    make_hosts "$prefix-hosts" make CC="cc --sysroot=$root -B$root/usr/lib64 -B$root/lib64" \
        CPPFLAGS="-I$prefix/include -isystem $PWD/kernel-headers" LDFLAGS="-L$prefix/lib"
}

# starts_without_gmp GLIBC_VERSION: the loader takes the library, and says nothing.
starts_without_gmp() {
    run -0 preloaded "${INSIDE[@]}" "$HOST"
    [ "$output" = "done" ]
    run -0 "${INSIDE[@]}" --setenv LD_PRELOAD "$SHIM" --setenv LD_TRACE_LOADED_OBJECTS 1 "$HOST"
    [[ $output == *"$SHIM (0x"* ]]
    local libc
    libc=$(awk '$1 == "libc.so.6" { print $3 }' <<<"$output")
    run -0 "${INSIDE[@]}" "$libc"
    [[ ${lines[0]} == *"release version $1"* ]]
}

# accelerates_gmp: at start-up, and by each kind of dlopen, with threads, forks and unloading.
accelerates_gmp() {
    local steps=(call=work call=work_low call-with-dlerror=work race-and-fork=work) open
    on_and_off "${INSIDE[@]}" "$LINKED_HOST" "${steps[@]}"
    [[ $(notes) == *problem=none ]]
    for open in open open-deep; do
        on_and_off "${INSIDE[@]}" "$HOST" "$open=$PLUGIN" "${steps[@]}" evict \
            "$open=$PLUGIN" call=work
        [[ $(notes) == *bindings*problem=none ]]
    done
}

@test "Debian 11: a child with no GMP starts" {
    use_debian bullseye
    starts_without_gmp 2.31
}

@test "Debian 11: GMP is accelerated" {
    use_debian bullseye
    accelerates_gmp
}

# This glibc does not say whether the process has had threads.
@test "Debian 11: a symbolic GMP is reached at its entries" {
    use_debian bullseye
    "${INSIDE[@]}" gcc -shared -fPIC "$PROJECT/tests/reach/streams.c" -o libgmp.so.10 \
        -Wl,-Bsymbolic,-soname,libgmp.so.10,-z,noexecstack \
        -Wl,--whole-archive -l:libgmp.a -Wl,--no-whole-archive
    use_gmp "$PWD/libgmp.so.10"
    on_and_off "${INSIDE[@]}" "$LINKED_HOST" call=work call=work_low
    assert_notes "build=symbolic reached=symbols,entries problem=none"
    on_and_off "${INSIDE[@]}" "$HOST" open="$PLUGIN" call=work call=work_low
    assert_notes "build=symbolic reached=symbols,entries problem=none"
}

@test "glibc 2.17: a child with no GMP starts" {
    use_glibc_2_17
    starts_without_gmp 2.17
}

@test "glibc 2.17: GMP is accelerated" {
    use_glibc_2_17
    accelerates_gmp
}

@test "glibc 2.17: two copies of GMP keep to their own allocators" {
    use_glibc_2_17
    local gmp=$INSTALLED/glibc-2.17/lib/libgmp.so.10
    on_and_off "${INSIDE[@]}" "$HOST" open="$(bundle "$gmp" a)" call=set_allocator \
        open-deep="$(bundle "$gmp" b)" call=set_allocator call=work_low use=0 call=work_low \
        evict use=1 call=work call=work_low
}
