#!/bin/bash
# speed.sh BUILD: times calls through mpz on each kind of GMP, without and with the shim by turns.
set -euo pipefail

build=$(realpath "$1")
rounds=${ROUNDS:-15}
plugin=$build/tests/reach/libspeed.so
upstream=$build/upstream
bundled=$("$(dirname "$0")/bundle.sh" "$upstream/fat/.libs/libgmp.so.10" "$plugin" \
    "$build/tests/reach/wheel")
unset LD_PRELOAD

# measure NAME GMP_FOLDER STEP...: prints lines of `name side case nanoseconds`.
measure() {
    local name=$1 folder=$2 side preload
    shift 2
    for side in stock shim; do
        preload=
        [ $side = stock ] || preload=$build/libdotgmp.so
        LD_LIBRARY_PATH=$folder LD_PRELOAD=$preload "$build/tests/guest/host" "$@" call=measure |
            sed -n "s/^time/$name $side/p"
    done
}

for ((round = 0; round < rounds; round++)); do
    measure system "" open="$plugin"
    measure deep-bound "" open-deep="$plugin"
    measure symbolic "$upstream/plain/symbolic/.libs" open="$plugin"
    measure fat "$upstream/fat/.libs" open="$plugin"
    measure hardened "$upstream/hardened/.libs" open="$plugin"
    measure hard+symbolic "$upstream/hardened/symbolic/.libs" open="$plugin"
    measure bundled "" open="$bundled"
    measure beside-system "" open=libgmp.so.10 open="$bundled"
done | awk -f "$(dirname "$0")/speed.awk"
