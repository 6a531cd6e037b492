# Other people's systems and packages, installed once under build/upstream. Load it after `common`.
# shellcheck disable=SC2034 # the variables are for the files that load this one

PROJECT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
# Hidden, or make would take ld.so.conf.d for a file of dependencies.
INSTALLED=$(realpath -m "$BUILD/upstream/.installed")
CONDA=$INSTALLED/conda
GMP_6_3_0=$BUILD/upstream/6.3.0

needs_debian_mirror() {
    "$BATS_TEST_DIRNAME/debian-mirror.sh" >/dev/null || skip "apt has no mirror of Debian here"
}

# install_debian RELEASE: unpacks it, with a compiler and GMP. That takes no privilege.
install_debian() {
    local root=$INSTALLED/$1
    [ ! -e "$root.installed" ] || return 0
    needs_debian_mirror
    rm -rf "$root"
    mkdir -p "$root"
    mmdebstrap --quiet --mode=chrootless --variant=extract \
        --include=base-files,coreutils,dash,findutils,gcc,grep,libc6-dev,libgmp-dev,make \
        "$1" "$root" "$("$BATS_TEST_DIRNAME/debian-mirror.sh")"
    touch "$root.installed"
}

# install_conda FOLDER PACKAGE...
install_conda() {
    [ ! -e "$1.installed" ] || return 0
    command -v micromamba >/dev/null || skip "conda-forge's packages need micromamba"
    rm -rf "$1"
    micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
    touch "$1.installed"
}

install_conda_programs() {
    install_conda "$CONDA" gmp=6.3.0 ecm gmpy2 pari python-flint
}

# build_gmp_6_3_0 TARGET: from Debian 13's source, by the rules of make/reach.mk.
build_gmp_6_3_0() {
    needs_debian_mirror
    env -u MAKEFLAGS make --silent -C "$PROJECT" --jobs="$(nproc)" \
        UPSTREAM="$GMP_6_3_0" UPSTREAM_RELEASE=trixie "$GMP_6_3_0/$1"
}

# use_root FOLDER: `"${INSIDE[@]}" COMMAND...` then runs there, and inherits any preload.
# The project, the build and the test's folder keep their paths.
use_root() {
    bwrap --ro-bind / / true || skip "bwrap may not make namespaces here"
    local folder
    INSIDE=(bwrap --bind "$1" / --proc /proc --dev /dev)
    for folder in "$PROJECT" "$BUILD" "$BATS_RUN_TMPDIR"; do
        INSIDE+=(--bind "$folder" "$folder")
    done
}

# make_hosts FOLDER MAKE...: builds the hosts and the plugin anew, and has later commands use them.
make_hosts() {
    GUEST=$1/tests/guest
    HOST=$GUEST/host
    LINKED_HOST=$GUEST/linked-host
    PLUGIN=$GUEST/libplugin.so
    env -u MAKEFLAGS "${@:2}" --silent -C "$PROJECT" BUILD="$1" "$HOST" "$LINKED_HOST"
}

# use_debian RELEASE
use_debian() {
    install_debian "$1"
    use_root "$INSTALLED/$1"
    make_hosts "$INSTALLED/$1-hosts" "${INSIDE[@]}" make CC=gcc
}
