# make install, make deb and make dist, the manual page and the completion.
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool

# does_main_job DOTGMP: an installed command, with nothing but its own tree, speeds up pi.
does_main_job() {
    run -0 env -u DOTGMP_LIBRARY "$1" ab --json --runs 1 -- pi 20000
    holds '.identical'
    if has_ifma; then
        holds '.accelerated_calls > 0'
    else
        holds '.cause == "no-ifma"'
    fi
}

make_here() {
    make --silent -C "$ROOT" BUILD="$(realpath --relative-base="$ROOT" "$BUILD")" "$@"
}

# completes WORD...: what Bash offers for the last word.
completes() {
    # shellcheck source=../tools/package/completion.bash
    source "$ROOT/tools/package/completion.bash"
    COMP_WORDS=(dotgmp "$@") COMP_CWORD=$#
    _dotgmp
    echo "${COMPREPLY[*]}"
}

@test "install: honours DESTDIR and PREFIX, and uninstall leaves no file" {
    make_here install DESTDIR="$PWD/it's staged" PREFIX='/opt/dot gmp'
    diff <(cd "it's staged/opt/dot gmp" && find . -type f | sort) - <<LIST
./bin/dotgmp
./lib/libdotgmp.so
./lib/libdotssl.so
./share/bash-completion/completions/dotgmp
./share/man/man1/dotgmp.1
LIST
    make_here uninstall DESTDIR="$PWD/it's staged" PREFIX='/opt/dot gmp'
    [ -z "$(find "it's staged" -type f)" ]
}

@test "install: the tree can be moved, to a path with a space" {
    # shellcheck disable=SC2088 # as zsh and dash pass it
    make_here install PREFIX='~/first'
    mv "$HOME/first" 'second place'
    does_main_job 'second place/bin/dotgmp'
}

@test "install: CC, CFLAGS and LDFLAGS reach every step" {
    run -0 make -C "$ROOT" --dry-run BUILD=unused CC=my-cc CFLAGS=-my-c LDFLAGS=-my-ld install
    [ "$(grep -c -- ' -o ' <<<"$output")" -eq "$(grep -c -- '^my-cc .*-my-c ' <<<"$output")" ]
    [ "$(grep -c -- -my-ld <<<"$output")" -eq 3 ]
}

# make_in FOLDER GOAL...: as a user would, with none of this test's settings.
make_in() {
    env BUILD=build make --silent -j"$(nproc)" -C "$@"
}

# The archive has the same source as the clone. Where the flags agree, objects already built serve both.
@test "install: a clone, its archive and its package each work with the source gone" {
    [ -e "$ROOT/.git" ] || skip "this is not a git checkout"
    git clone --quiet "file://$ROOT" 'the clone'
    make_in 'the clone' dist
    tar -xf 'the clone'/build/dotgmp-*.tar.gz
    diff -r -x .git -x build 'the clone' dotgmp-*/
    built=$(echo dotgmp-*/)build
    mkdir "$built" && cp -r "$BUILD"/{flags,kernels,shim} "$built"
    make_in dotgmp-*/ install deb PREFIX="$PWD/from archive"
    mv dotgmp-*/build/*.deb package.deb
    cp -a dotgmp-*/build 'the clone'
    rm -r dotgmp-*/ 'the clone'/build/{dotgmp,libdotgmp.so}
    make_in 'the clone' install PREFIX="$PWD/from clone"
    rm -rf 'the clone'

    dpkg-deb --extract package.deb 'from package'
    for tree in 'from archive' 'from clone' 'from package/usr'; do
        does_main_job "$tree/bin/dotgmp"
    done
    [ "dotgmp $(dpkg-deb --field package.deb Version)" = "$("$DOTGMP" --version)" ]
    [[ $(dpkg-deb --field package.deb Depends) =~ ^libc6\ [^,]*$ ]]
}

@test "manual: it is well formed" {
    run -0 groff -man -ww -z "$ROOT/docs/dotgmp.1"
    [ -z "$output" ]
}

@test "manual: it, the usage page and the completion have every subcommand and option" {
    manual=$(sed 's/\\-/-/g' "$ROOT/docs/dotgmp.1")
    subcommands=$("$DOTGMP" --help | awk '/^  [a-z]/ { print $1 }')
    [ -n "$subcommands" ]
    for subcommand in $subcommands; do
        [[ $manual == *"dotgmp $subcommand"* && $(completes '') == *"$subcommand"* ]]
        for option in $("$DOTGMP" "$subcommand" --help | grep -oE -- '--[a-z]+' | sort -u); do
            [[ $manual == *"$option"* && $(completes "$subcommand" --) == *"$option"* ]]
            grep -q -- "$option" "$ROOT/docs/usage.md"
        done
    done
}

@test "manual: the usage page has every setting, function, threshold, cause and JSON field" {
    settings=$(sed -nE 's/^ +X\((\w+),.*/DOTGMP_\1/p' "$ROOT/shim/core/variables.h")
    for name in $settings; do
        grep -q "$name" "$ROOT/docs/dotgmp.1"
    done
    rows=$("$PROGRAMS/tables" functions && "$PROGRAMS/tables" thresholds | cut -d' ' -f1)
    causes=$(sed -nE 's/^    \{"([a-z0-9-]+)",$/\1/p' "$ROOT/tools/dotgmp/diagnosis.c")
    fields=$("$DOTGMP" ab --json --runs 1 pi 2000 | jq -r '., .calls[0] | keys[]')
    [[ -n $settings && -n $rows && -n $causes && -n $fields ]]
    missing=$(for name in $settings $rows $causes $fields; do
        grep -q "\`${name}[\`=]" "$ROOT/docs/usage.md" || echo "$name"
    done)
    echo "docs/usage.md lacks: $missing"
    [ -z "$missing" ]
}

@test "completion: subcommands, then options, then a command" {
    [ "$(completes doc)" = doctor ]
    [ "$(completes ab --runs 3 --j)" = --json ]
    [ "$(completes ab --runs = 3 --j)" = --json ]
    [ "$(completes ab --input '')" = '' ]
    [ "$(completes ab pi --j)" = '' ]
    [[ $(completes run --verify -- printe) == *printenv* ]]
    [[ $(completes doctor printe) == *printenv* ]]
}
