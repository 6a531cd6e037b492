#!/bin/bash
# Usage: suite.sh BENCH SHIM [CATEGORY...]
# A score from the sizes and weights of GMPbench 0.2. SUITE_SECONDS sets the time for each size.
set -euo pipefail
export LC_ALL=C

readonly TARGET=1.8 BITS='128 512 8192 131072'
# Each category's weight is 1 over its first word.
declare -A SUITE=(
    [multiply]="6 suite_square $BITS 2097152 suite_multiply $BITS 2097152
        15000x10000 20000x10000 30000x10000 16777216x512 16777216x262144"
    [divide]="6 suite_divide 8192x32 8192x64 8192x128 8192x4096 8192x8064
        131072x65536 8388608x4194304 16777216x262144"
    [gcd]="12 suite_gcd $BITS 1048576"
    [gcdext]="12 suite_gcdext $BITS 1048576"
    [rsa]='4 suite_rsa 512 1024 2048'
    [pi]='4 suite_pi 10000 100000 1000000'
)

bench=$1 shim=$2 title='weighted mean'
shift 2
if [ $# -eq 0 ]; then
    set -- multiply divide gcd gcdext rsa pi
    title='GMPbench-style score'
fi
for category; do
    row=${SUITE[$category]:-}
    [ -n "$row" ] || { echo "$category is none of: ${!SUITE[*]}" >&2 && exit 2; }
    echo "# $category, weight 1/${row%% *}"
    "$bench" --seconds "${SUITE_SECONDS:-1.2}" "$shim" <<<"${row#* }"
done | awk -v title="$title" -v categories=$# -v target=$TARGET '
    /sizes timed/ { $0 = "" }
    { print; fflush() }
    / weight / { weight = 1 / substr($NF, 3) }
    /geometric mean/ { logs += weight * log($NF); weights += weight; ended++ }
    END {
        if (ended == categories)
            printf "%-50s %6.2fx   target %.1fx\n", title, exp(logs / weights), target
    }'
