#!/usr/bin/env bats
# Debian 13: its GMP 6.3.0, its linker and its glibc 2.41.

load ../common
load ../guest/hosts
load systems

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    use_debian trixie
}

@test "Debian 13's GMP is reached, at start-up and by dlopen" {
    DOTGMP_VERIFY=1 on_and_off "${INSIDE[@]}" "$LINKED_HOST" call=work call=work_low
    grep -q '^# gmp .*6\.3\.0' stats
    assert_notes "build=plain reached=symbols problem=none"
    for open in open open-deep; do
        on_and_off "${INSIDE[@]}" "$HOST" "$open=$PLUGIN" race-and-fork=work call=work_low
        assert_notes "build=plain reached=symbols,bindings problem=none"
    done
}

@test "two copies keep to their own allocators when the loader rewrites their PLTs" {
    build_gmp_6_3_0 fat/libgmp.la
    mapfile -t objects < <(find "$GMP_6_3_0/fat" -path '*/.libs/*.o' ! -path '*/fat/tests/*')
    export GLIBC_TUNABLES=glibc.cpu.plt_rewrite=1
    for plt in mark-plt mark-plt,-z,ibtplt; do
        local link=("${INSIDE[@]}" gcc -shared -fPIC "-Wl,-z,now,-z,noexecstack,-z,$plt")
        "${link[@]}" "${objects[@]}" -o libgmp.so.10 -Wl,-soname,libgmp.so.10
        "${link[@]}" "$PROJECT/tests/guest/plugin.c" -o plugin.so -lgmp
        local both=("${INSIDE[@]}" "$HOST"
            open="$(bundle libgmp.so.10 a plugin.so)" call=set_allocator
            open="$(bundle libgmp.so.10 b plugin.so)" call=set_allocator
            call=work call=work_low use=0 call=work_low evict use=1 call=work call=work_low)
        LD_DEBUG=bindings "${both[@]}" 2>&1 | grep -q 'PLT entry in .*libgmp-b.* to direct branch'
        on_and_off "${both[@]}"
        # The control: it is the patch that keeps them apart.
        DOTGMP_PATCH=0 DOTGMP_DISABLE=all run ! preloaded "${both[@]}"
        [[ $output == *"allocator of one plugin was called for another"* ]]
    done
}
