#!/usr/bin/env bats
# Builds that need GMP's source. `make test-upstream` makes them, and runs this.

load ../common
load ../guest/hosts

FAT=$BUILD/upstream/fat/.libs/libgmp.so.10
HARDENED=$BUILD/upstream/hardened/.libs/libgmp.so.10
HARDENED_SYMBOLIC=$BUILD/upstream/hardened/symbolic/.libs/libgmp.so.10
PLAIN_SYMBOLIC=$BUILD/upstream/plain/symbolic/.libs/libgmp.so.10

@test "a fat GMP is reached through its table, with no code touched" {
    for gmp in "$FAT" "$HARDENED"; do
        use_gmp "$gmp"
        DOTGMP_PATCH=0 on_and_off "$LINKED_HOST" call=work call=work_low show-code
        assert_notes "build=fat reached=symbols,table problem=none"
        on_and_off "$HOST" open-deep="$PLUGIN" race-and-fork=work show-code
        assert_notes "build=fat reached=symbols,bindings,table problem=none"
    done
}

@test "a GMP linked with -Bsymbolic-functions is reached" {
    use_gmp "$PLAIN_SYMBOLIC"
    on_and_off "$LINKED_HOST" call=work call=work_low
    assert_notes "build=symbolic reached=symbols,entries problem=none"
    use_gmp "$HARDENED_SYMBOLIC"
    on_and_off "$LINKED_HOST" call=work call=work_low
    assert_notes "build=fat,symbolic reached=symbols,table,entries problem=none"
}

@test "endbr64 stays where it is" {
    run -0 preloaded "$HOST" open="$HARDENED_SYMBOLIC" show-entry=__gmpn_mul
    [ "${lines[0]}" = "entry f30f1efa e9" ]
}

@test "a bundled fat GMP is reached, alone or beside another" {
    wheel=$(bundle "$FAT" wheel)
    on_and_off "$HOST" open="$wheel" call=work call=work_low
    assert_notes "build=fat,bundled reached=symbols,bindings,table problem=none"
    for other in "$SYSTEM_GMP" "$HARDENED" "$HARDENED_SYMBOLIC"; do
        use_gmp "$other"
        on_and_off "$HOST" open=libgmp.so.10 open="$wheel" call=work call=work_low
        on_and_off "$LINKED_HOST" open-deep="$wheel" call=work call=work_low
    done
}

@test "a fat GMP that the loader bound to another's table is reached through that" {
    use_gmp "$HARDENED"
    on_and_off "$LINKED_HOST" open="$(bundle "$FAT" wheel)" \
        call=work call=work_low add-by-name close call=work
    assert_notes "build=fat reached=symbols,table problem=none" \
        "build=fat,bundled reached=none problem=none" # its calls are the other's, as on stock
}

@test "a fat GMP is unloaded and loaded again" {
    local round=(open="$PLUGIN" call=set_allocator call=work call=work_low)
    for gmp in "$FAT" "$HARDENED_SYMBOLIC"; do
        use_gmp "$gmp"
        on_and_off "$HOST" \
            "${round[@]}" close "${round[@]}" evict "${round[@]}"
    done
}

@test "every call is verified on every build" {
    for gmp in "$FAT" "$HARDENED" "$HARDENED_SYMBOLIC" "$PLAIN_SYMBOLIC"; do
        use_gmp "$gmp"
        DOTGMP_VERIFY=1 on_and_off "$LINKED_HOST" call=work call=work_low
    done
}

@test "the decoder agrees with objdump on every CPU's code" {
    decodes_as_objdump "$HARDENED"
}

@test "nothing in all of GMP jumps into bytes that we would move, in any CPU's code" {
    nm --dynamic --defined-only --radix=d "$FAT" | awk '$2 == "T" { print $3, $1 + 0 }' >functions
    mapfile -t names < <(cut -d ' ' -f 1 functions)
    "$BUILD/tests/reach/inspect" "$FAT" "${names[@]}" | grep -v refused >verdicts
    [ "$(wc -l <verdicts)" -gt 500 ]
    awk -F '[ -]' 'NR == FNR { at[$1] = $2; next }
        { for (i = $2 + 1; i < $3; i++) printf "%x\n", at[$1] + i }' functions verdicts >moved
    objdump --disassemble "$FAT" | awk -F '\t' '$3 ~ /^(j|call)/ { split($3, w, " "); print w[2] }' >targets
    run -1 grep -Fxf moved targets
}
