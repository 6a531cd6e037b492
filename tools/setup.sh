#!/bin/sh
# Usage: tools/setup.sh [MAKE_GOAL...]
# Installs the Debian or Ubuntu packages that the goals need and that are missing. With no goal, it
# does so for all of them.
set -eu

BUILD='gcc make libc6-dev'
DEMO='pi'
DEB='dpkg-dev'
PROGRAMS='libgmp-dev pi pari-gp python3-gmpy2 gmp-ecm jq'
TEST="$PROGRAMS $DEB bats git groff-base libssl-dev nettle-bin nettle-dev patchelf"
TEST="$TEST libzydis-dev lld mold openssl parallel qemu-user strace valgrind"
UPSTREAM='autoconf automake bubblewrap dpkg-dev libtool m4 mmdebstrap xz-utils'
BENCH="$PROGRAMS gawk gnuplot-nox guile-3.0 libmath-bigint-gmp-perl libssl-dev openssl php-cli php-gmp"
BENCH="$BENCH fplll-tools glpk-utils libcdd-tools lrslib ruby singular-modules singular-ui swi-prolog-core"
CLANG='clang libclang-rt-dev'
LINT="$TEST $CLANG clang-format clang-tidy shellcheck"

packages_for() {
    case $1 in
    all | clean | install | uninstall) ;;
    demo) echo "$DEMO" ;;
    compile_commands.json) echo jq ;;
    deb) echo "$DEB" ;;
    check | test | test-quick | test-kernel | test-programs) echo "$TEST" ;;
    test-upstream | bench-builds) echo "$TEST $UPSTREAM" ;;
    lint) echo "$LINT" ;;
    bench* | plot) echo "$BENCH" ;;
    soak) echo "$PROGRAMS" ;;
    fuzz) echo "$CLANG" ;;
    everything) echo "$LINT $UPSTREAM $BENCH" ;;
    esac
}

is_installed() {
    dpkg-query --show --showformat='${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed$'
}

# Older releases ship clang's sanitizer runtime with clang, and have no such package.
is_needless() {
    [ "$1" = libclang-rt-dev ] && apt-cache show clang >/dev/null 2>&1 &&
        ! apt-cache show "$1" >/dev/null 2>&1
}

missing_among() {
    for package; do
        is_installed "$package" || is_needless "$package" || printf '%s ' "$package"
    done
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@"
}

[ $# -gt 0 ] || set -- everything
wanted=$({
    echo "$BUILD"
    for goal; do packages_for "$goal"; done
} | tr ' ' '\n' | sort -u | tr '\n' ' ')

if ! command -v apt-get >/dev/null; then
    echo "setup: this is not Debian or Ubuntu. Install your system's equivalents of: $wanted" >&2
    exit 0
fi

# shellcheck disable=SC2086 # one package to a word
missing=$(missing_among $wanted)
if [ -z "$missing" ]; then
    echo "setup: every package needed is installed"
    exit 0
fi
if [ "$(id -u)" -ne 0 ] && ! command -v sudo >/dev/null; then
    echo "setup: there is no sudo here. As root, run: apt-get install $missing" >&2
    exit 1
fi

echo "setup: installing $missing"
# One unreachable repository fails the update, but the others may still have all we need.
apt_get update || echo "setup: going on with the package lists at hand" >&2
# shellcheck disable=SC2046,SC2086
apt_get install --yes --no-install-recommends $(missing_among $missing)
