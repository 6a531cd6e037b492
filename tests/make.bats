# The habits of the Makefile.

load tool

# A checkout of links, so that nothing is written into the real one.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    ln -s "$ROOT"/{Makefile,kernels,make,shim,tests,tools} .
    unset V
}

# commands ARGUMENT...: what make would do. Not even a recursive make is run.
commands() {
    make --dry-run SHELL=/bin/true "$@"
}

listed_targets() {
    make help | awk '/^  / { print $1 }'
}

@test "make: one short line for each file, or with V=1 the commands" {
    run -0 make BUILD=out out/shim/core/cpu.o
    [ "$output" = '  CC shim/core/cpu.o' ]
    run -0 make BUILD=out --always-make V=1 out/shim/core/cpu.o
    [[ $output == *' -c shim/core/cpu.c -o out/shim/core/cpu.o' && ${#lines[@]} -eq 1 ]]
    run -0 make BUILD=out --always-make --silent out/shim/core/cpu.o
    [ -z "$output" ]
}

@test "make: a change of compiler or of flags rebuilds, and nothing else does" {
    local made=(BUILD=out "CPPFLAGS=-DQUOTED='\"a  b\"'" out/shim/core/cpu.o)
    make "${made[@]}"
    for change in CC=other CFLAGS=-DOTHER CPPFLAGS= LDFLAGS=-other; do
        run -1 make --question "${made[@]}" "$change"
    done
    make --question "${made[@]}"
}

@test "make: a change of flags reaches everything that the tests use" {
    local other=(-C "$ROOT" --dry-run BUILD="$BUILD" CFLAGS=-DOTHER test-programs)
    diff <(make "${other[@]}" | sort) <(make "${other[@]}" --always-make | sort)
}

@test "make: help lists every target that the docs name" {
    listed_targets >listed
    grep -ohP '`make \K[a-z][a-z_.-]+' "$ROOT"/README.md "$ROOT"/docs/*.md | sort -u >named
    grep -qx bench named
    run -1 grep -vxFf listed named
}

@test "make: every target and every test honours BUILD" {
    mapfile -t targets < <(listed_targets)
    run -0 commands BUILD=/elsewhere "${targets[@]}"
    says "BUILD='/elsewhere' bats"
    run -1 grep -E '(^|[^$[:alnum:]_-])build/' <<<"$output"
    run -1 grep -rE 'ROOT"?/build' tests/ tools/ --exclude=common.bash
}

@test "make: check is test, and one file or one kernel can be run" {
    diff <(commands check) <(commands test)
    commands test FILES='powers tune' | grep ' tests/powers.bats tests/tune.bats$'
    commands test-kernel ONLY=add | grep 'sanitized/checker add '
    commands test-quick | sed -n 's/.* bats --timing //p' | xargs ls | grep -x tests/soak.bats
}

@test "make: compile_commands.json has the shipped command for each source" {
    make BUILD=out compile_commands.json
    run -0 cat compile_commands.json
    holds "map(.file) | contains($(printf '%s\n' {kernels,shim/*,tools/*}/*.c | jq -Rn '[inputs]'))"
    holds '.[] | select(.file == "shim/core/cpu.c") | .command | endswith(" -o out/shim/core/cpu.o")'
}
