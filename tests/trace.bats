#!/usr/bin/env bats
# The constant-time rule on machine code: calls on different secrets take the same branches, and
# touch the same addresses.

load common

TRACE=$BUILD/tests/trace

setup() {
    [ -e "$TRACE/gmp_calls" ] || skip "make test builds the tracer, where Zydis 4 is installed"
}

# same_traces FUNCTION:LIMBS...
same_traces() {
    LD_PRELOAD=$SHIM "$TRACE/gmp_calls" "$@"
    preloaded "$TRACE/gmp_calls" --untraced "$@"
}

long_sums_differ() {
    run -1 env LD_PRELOAD="$SHIM" "$TRACE/gmp_calls" add_n:257 sub_n:257
    [[ ${lines[0]} == 'add_n:257: a branch differs'*libdotgmp.so* ]]
    [[ ${lines[1]} == 'sub_n:257: a branch differs'*libdotgmp.so* ]]
    DOTGMP_CONSTANT_TIME=1 same_traces add_n:257 sub_n:257
    assert_accelerated add_n sub_n
}

# verdicts LEVEL: what the tracer says of each control, without the place.
verdicts() {
    "$TRACE/controls" "$1" | sed -E 's/ (at step|[0-9]+ steps).*//'
}

@test "trace: the shipped sums, shifts and products" {
    needs_ifma
    same_traces {add_n,sub_n}:{64,71,256} {mul_1,addmul_1,submul_1,lshift,rshift}:{40,77} \
        {mul_n,sqr}:{3,8,10,11,16,23,32,33,58,59,64} mul:{2,3,9,40} {sec_mul,sec_sqr}:{6,70}
    assert_accelerated add_n sub_n mul_1 addmul_1 submul_1 lshift rshift mul mul_n sqr
}

@test "trace: the shipped reductions, with a secret modulus" {
    needs_ifma
    same_traces redc_1:{1,4,8,9,12,13,17,24,26,33} redc_2:{5,20} redc_n:{9,24,40}
    assert_accelerated redc_1 redc_2 redc_n
}

@test "trace: the shipped scalar products and reductions" {
    needs_ifma
    DOTGMP_SCALAR=1 same_traces {mul_n,sqr,redc_1,redc_n}:{9,12,19} mul:{5,11}
    assert_accelerated mul mul_n sqr redc_1 redc_n
}

@test "trace: the shipped mpn_sec_powm" {
    needs_ifma
    same_traces sec_powm:{1,4,8,12,16,32}
    [ "$(calls accelerated sec_powm)" -eq 6 ]
}

@test "trace: the shipped sums of over 256 limbs differ, unless DOTGMP_CONSTANT_TIME=1" {
    needs_ifma
    long_sums_differ
}

# It takes a hundred steps for one of the shipped library, so Valgrind covers its other sizes.
@test "trace: the plain-C twin" {
    SHIM=$BUILD/portable/libdotgmp.so
    same_traces add_n:71 submul_1:40 mul_n:{3,11} sec_powm:3
    assert_accelerated add_n submul_1 mul_n sec_powm
}

@test "trace: the twin's sums of over 256 limbs differ, unless DOTGMP_CONSTANT_TIME=1" {
    SHIM=$BUILD/portable/libdotgmp.so
    long_sums_differ
}

@test "trace: secret branches and addresses are seen, and mere arithmetic is not" {
    diff <(verdicts plain) - <<LIST
arithmetic: same
branch: a branch differs
lookup: an address differs
string: an address differs
bit_test: an instruction is not understood
LIST
}

@test "trace: so are the indices of gathers, and masks in vectors" {
    grep -qw avx2 /proc/cpuinfo || skip "this CPU has no AVX2"
    diff <(verdicts avx2) - <<LIST
public_gather: same
gather: an address differs
vector_mask: an address differs
LIST
}

@test "trace: so are mask registers" {
    needs_ifma
    diff <(verdicts avx512) - <<LIST
masked_sum: same
masked_load: an address differs
LIST
}

@test "trace: the tracer reads every instruction of the shipped library as objdump does" {
    cd "$BATS_TEST_TMPDIR"
    objcopy --output-target=binary --only-section=.text "$BUILD/libdotgmp.so" code
    objdump --disassemble-zeroes --disassemble --section=.text --no-show-raw-insn \
        "$BUILD/libdotgmp.so" | awk -F '\t' '
        NF < 2 { next }
        { count++; sub(/[#<].*/, "", $2) }
        $2 ~ /^(lea |.*nop)/ { next }
        $2 ~ /\((%r[^i]|%e|,)|(^| )(push|pop|call|ret|leave)q?( |$)/ { by_address++ }
        $2 ~ /^v(p?mov|p?(gather|scatter|expand|compress))|\)\{%k/ && /\(/ && /\{%k/ { by_mask++ }
        END { print count, by_address, by_mask }' >wanted
    "$TRACE/survey" <code | diff wanted -
}
