#!/bin/bash
# Usage: builds.sh BUILD
# Times calls through mpz on each kind of GMP, loaded by dlopen. ROUNDS sets `--rounds`.
set -euo pipefail
export LC_ALL=C

build=$1 gmp=.libs/libgmp.so.10
upstream=$build/upstream bundled=$build/upstream/libgmp-wheel.so.10.4.1
patchelf --set-soname "${bundled##*/}" --output "$bundled" "$upstream/fat/$gmp"

# row NAME OPTION...: five speed-ups, and the most that the shim adds to a tiny call.
row() {
    "$build/bench" --rounds "${ROUNDS:-41}" "${@:2}" "$build/libdotgmp.so" \
        mpz_add 1024 mpz_mul 64 8192 powm 32 tdiv_qr_same 512 \
        mpz_add 2 mpz_mul 1 2 mpz_mul_ui 2 mpz_mul_2exp 2 tdiv_qr_same 2 | awk -v name="$1" '
        /^#/ { next }
        $2 > 2 { cells = cells sprintf("%10.2fx", $5); next }
        tiny++ == 0 || $4 / $5 - $4 > most { most = $4 / $5 - $4 }
        END { printf "%-14s%s%+8.1f ns\n", name, cells, most }'
}

printf '%-14s%11s%11s%11s%11s%11s%11s\n' limbs 'add 1024' 'mul 64' 'mul 8192' 'powm 32' 'div 512' tiny
row system --gmp libgmp.so.10
row deep-bound --gmp libgmp.so.10 --deep
row symbolic --gmp "$upstream/plain/symbolic/$gmp"
row fat --gmp "$upstream/fat/$gmp"
row hardened --gmp "$upstream/hardened/$gmp"
row hard+symbolic --gmp "$upstream/hardened/symbolic/$gmp"
row bundled --gmp "$bundled"
row beside-system --gmp "libgmp.so.10:$bundled"
