#!/usr/bin/env bats
# Builds of GMP, and ways of loading it, that exported symbols alone do not reach.
# Fat builds need GMP's source: see upstream/fat.bats.

load common
load guest/hosts

INSPECT=$BUILD/tests/reach/inspect
PYTHON=/usr/bin/python3

# edit_gmp GMP OLD NEW: uses a copy of GMP in which one string stands for another of its length.
edit_gmp() {
    LC_ALL=C sed "s/${2//./\\.}\x00/$3\x00/" "$1" >libgmp.so.10
    use_gmp "$PWD/libgmp.so.10"
}

# refused_by STEP: after the host's step, a symbolic GMP is left as it was, and symbols still serve.
refused_by() {
    "$HOST" "$1" || skip "this system does not offer $1"
    use_gmp "$SYMBOLIC_GMP"
    same_as_stock "$HOST" "$1" open="$PLUGIN" call=work call=work_low show-code
    assert_notes "build=symbolic reached=symbols problem=patch-refused"
    assert_accelerated mul
}

@test "the system's GMP, linked in the ordinary way, has no code touched" {
    on_and_off "$LINKED_HOST" call=work
    [[ $(notes) == "build=plain reached=symbols problem=none" ]] ||
        skip "the system's GMP is not a plain build"
    same_as_stock "$LINKED_HOST" call=work show-code
    same_as_stock "$HOST" open="$PLUGIN" call=work show-code
}

@test "a symbolic GMP is reached at its entries" {
    use_gmp "$SYMBOLIC_GMP"
    on_and_off "$LINKED_HOST" call=work call=work_low
    assert_notes "build=symbolic reached=symbols,entries problem=none"
    on_and_off "$HOST" open="$PLUGIN" call=work race-and-fork=work call-on-small-stack=work
    assert_notes "build=symbolic reached=symbols,entries problem=none"
}

@test "a symbolic GMP linked by lld or mold is reached at every entry" {
    use_gmp "$SYMBOLIC_GMP"
    preloaded "$LINKED_HOST" call=work call=work_low
    grep -v '^#' stats >counts
    for linker in lld mold; do
        use_gmp "$BUILD/tests/reach/$linker/libgmp.so.10"
        on_and_off "$LINKED_HOST" call=work call=work_low
        assert_notes "build=symbolic reached=symbols,entries problem=none"
        grep -v '^#' stats | diff counts -
    done
}

@test "a symbolic GMP gives the same results at every size, and gets every call verified" {
    use_gmp "$SYMBOLIC_GMP"
    same_as_stock "$PROGRAMS/arithmetic" 300
    DOTGMP_VERIFY=1 on_and_off "$LINKED_HOST" call=work call=work_low
}

@test "a symbolic GMP is reached when it lies gigabytes from the shim" {
    use_gmp "$SYMBOLIC_GMP"
    on_and_off "$HOST" leave-gap open="$PLUGIN" call=work
    assert_notes "build=symbolic reached=symbols,entries problem=none"
}

@test "a bundled GMP is reached, alone or beside the system's" {
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        wheel=$(bundle "$gmp" wheel)
        on_and_off "$HOST" open="$wheel" call=work call=work_low
        [[ $(notes) == build=*bundled\ reached=*problem=none ]]
        on_and_off "$HOST" open=libgmp.so.10 open="$wheel" call=work call=work_low
        on_and_off "$HOST" open="$wheel" open=libgmp.so.10 use=0 call=work call=work_low
        on_and_off "$LINKED_HOST" open-deep="$wheel" call=work call=work_low
        [ "$(notes | grep -c problem=none)" -eq 2 ]
    done
}

@test "gmpy2 runs on a bundled GMP" {
    module=$($PYTHON -c 'import gmpy2; print(gmpy2.gmpy2.__file__)')
    bundle "$SYMBOLIC_GMP" wheel "$module"
    PYTHONPATH=$BATS_TEST_TMPDIR/wheel same_as_stock $PYTHON -c \
        'from gmpy2 import mpz; x = mpz(3) ** 9000; print(hash(x * (x + x) - x))'
    assert_accelerated add_n mul sqr
    notes | grep 'build=symbolic,bundled reached=.*entries problem=none'
}

@test "a deep-bound GMP is reached" {
    on_and_off "$HOST" open-deep="$PLUGIN" call=work call=work_low
    use_gmp "$SYMBOLIC_GMP"
    on_and_off "$HOST" open-deep="$PLUGIN" call=work
}

@test "a GMP called through its own handle is reached" {
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        same_as_stock $PYTHON -c '
import ctypes, sys
gmp, x = ctypes.CDLL(sys.argv[1]), ctypes.create_string_buffer(16)
gmp.__gmpz_init_set_str(x, b"7" * 3000, 10)
gmp.__gmpz_add(x, x, x)
gmp.__gmpz_mul(x, x, x)
print(gmp.__gmpz_fdiv_ui(x, 1000003))' "$gmp"
        assert_accelerated add_n sqr
    done
}

@test "a symbolic GMP is unloaded and loaded again, at the same address and at others" {
    local steps=()
    for ending in close close evict close evict close close; do
        steps+=(open="$PLUGIN" fail-to-open="$GUEST/libunderlinked.so" open=libm.so.6 close
            "use=$((${#steps[@]} / 4))" call=work call=work_low "$ending")
    done
    use_gmp "$SYMBOLIC_GMP"
    on_and_off "$HOST" "${steps[@]}"
    [ "$(notes | grep -c 'entries problem=none')" -eq 7 ]
}

@test "failed loads do not make us reset a plugin's pointer to a function" {
    local failure=fail-to-open=$GUEST/libunderlinked.so
    same_as_stock "$HOST" open="$PLUGIN" call=add_then_subtract "$failure" "$failure" "$failure" \
        open=libm.so.6 use=0 call=add_then_subtract
}

@test "two copies keep to their own allocators, and either may go first" {
    for gmp in "$SYSTEM_GMP" "$SYMBOLIC_GMP"; do
        local both=(open="$(bundle "$gmp" a)" call=set_allocator open="$(bundle "$gmp" b)"
            call=set_allocator call=work_low use=0 call=work_low)
        on_and_off "$HOST" "${both[@]}" use=0 evict use=1 call=work call=work_low
        on_and_off "$HOST" "${both[@]}" use=1 evict use=0 call=work call=work_low
    done
}

@test "one copy is in use while another comes and goes" {
    first=$(bundle "$SYMBOLIC_GMP" a)
    on_and_off "$HOST" open="$first" open="$PLUGIN" keep-calling=work_low use=0 evict \
        open="$first" call=work close open="$first" close stop-calling
}

@test "a caller that names no GMP outlives the first copy" {
    first=$(bundle "$SYSTEM_GMP" a)
    on_and_off "$HOST" open="$first" open="$GUEST/libunderlinked-group.so" keep-calling=work_low \
        use=0 close use=1 call=work stop-calling
    same_as_stock "$HOST" open="$first" open-global=libgmp.so.10 use=0 evict add-by-name
}

@test "copies past the last dispatch table keep to their own code" {
    local steps=()
    for name in {a..r}; do
        steps+=(open="$(bundle "$SYSTEM_GMP" "$name")" call=work)
    done
    on_and_off "$HOST" "${steps[@]}" use=0 close use=4 call=work_low use=17 call=work
    [ "$(notes | grep -c problem=too-many-copies)" -eq 14 ]
}

@test "a host built with -pg is reached, and still profiled" {
    use_gmp "$SYMBOLIC_GMP"
    for program in profiled-linked-host profiled-host; do
        on_and_off "$GUEST/$program" open="$PLUGIN" call=work keep-calling=work
        assert_notes "build=symbolic reached=symbols,entries problem=none"
        gprof --brief --graph "$GUEST/$program" gmon.out | grep -w host_symbol
        rm gmon.out
    done
}

@test "a GMP that does not announce itself is not redirected once there are threads" {
    edit_gmp "$SYMBOLIC_GMP" __gmon_start__ __no_such_hook
    same_as_stock "$HOST" open=libc.so.6 call-on-small-stack=getpagesize \
        open="$PLUGIN" call=work_low show-code close open="$PLUGIN" call=work_low
    assert_notes "build=symbolic reached=symbols problem=in-use"
}

@test "a host that may not unprotect data still runs" {
    "$HOST" deny=mprotect-write || skip "this system does not offer seccomp"
    local round=(open="$PLUGIN" call=work close)
    on_and_off "$HOST" deny=mprotect-write "${round[@]}" "${round[@]}"
}

@test "an unknown version is not redirected, and keeps its internal functions" {
    version=$(strings "$SYMBOLIC_GMP" | grep -x '6\.[0-9]\.[0-9]')
    edit_gmp "$SYMBOLIC_GMP" "$version" 9.9.9
    same_as_stock "$LINKED_HOST" call=work call=work_low show-code
    assert_notes "build=symbolic reached=symbols problem=unknown-version"
    edit_gmp "$SYSTEM_GMP" "$version" 9.9.9
    same_as_stock "$LINKED_HOST" call=work call=work_low show-code
    assert_accelerated mul
    [ "$(calls accelerated powm)" -eq 0 ]
}

@test "DOTGMP_PATCH=0 and DOTGMP_DISABLE leave the code alone" {
    use_gmp "$SYMBOLIC_GMP"
    DOTGMP_PATCH=0 same_as_stock "$LINKED_HOST" call=work call=work_low show-code
    assert_notes "build=symbolic reached=symbols problem=patch-forbidden"
    DOTGMP_DISABLE=all same_as_stock "$LINKED_HOST" call=work show-code
    DOTGMP_DISABLE=add_n same_as_stock "$HOST" open="$PLUGIN" call=work show-entry=__gmpn_add_n
    [ "$(calls accelerated add_n)" -eq 0 ]
    assert_accelerated sub_n
}

@test "no page is ever writable and executable" {
    "$HOST" deny=writable-code || skip "this system does not offer seccomp"
    use_gmp "$SYMBOLIC_GMP"
    on_and_off "$HOST" deny=writable-code open="$PLUGIN" call=work
}

@test "redirecting is refused by PR_SET_MDWE" {
    refused_by deny-exec-gain
}

@test "redirecting is refused by seccomp, at mprotect" {
    refused_by deny=mprotect-exec
}

@test "redirecting is refused by seccomp, at mremap" {
    refused_by deny=mremap
}

@test "a prologue is moved only if it can be, and nobody jumps into it" {
    local verdicts=(
        "pushes 0-8" "branch_target 4-9" "conditional 0-7" "entered_by_twin 0-3" "after_zeros 0-5"
        {call_before_the_end,call_through_stack,return_before_the_end,short_branch_only}" refused"
        {system_call,distant_operand,too_short,loops_to_entry,entered_from_hidden}" refused"
        {entered_without_padding,across_pages,beside_unknown_code,absent}" refused"
    )
    "$INSPECT" "$BUILD/tests/reach/libprologues.so" "${verdicts[@]% *}" |
        diff <(printf '%s\n' "${verdicts[@]}") -
}

@test "a moved prologue does as it did, and a moved call can be unwound" {
    local names=(
        loads_constant takes_address compares_with_immediate moves_vector loads_vector
        jumps_at_once hops jumps_through_word returns_early branches_twice
        calls_at_once calls_after_push calls_through_word
    )
    "$BUILD/tests/reach/move" "$BUILD/tests/reach/libmovable.so" "${names[@]}" |
        diff <(printf '%s moved\n' "${names[@]}") -
}

@test "the entries of ordinary compiled functions can be moved" {
    local names=(
        __gmpz_{add,sub,mul,addmul,submul,set,cmp,gcd,tdiv_qr,divexact,import,export}
        __gmpq_{add,sub,mul,div,cmp} __gmpn_{redc_1,hgcd2,gcd_11,divexact_1}
    )
    for gmp in "$SYMBOLIC_GMP" "$BUILD"/tests/reach/{lld,mold}/libgmp.so.10; do
        run -0 "$INSPECT" "$gmp" "${names[@]}"
        [[ ${#lines[@]} -eq ${#names[@]} && $output != *refused* ]]
    done
}

@test "the decoder agrees with objdump on all of GMP" {
    decodes_as_objdump "$SYSTEM_GMP"
}
