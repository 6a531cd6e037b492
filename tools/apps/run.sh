#!/bin/bash
# Usage: run.sh DOTGMP [WORKLOAD...]
# Puts each workload through `dotgmp ab`, and prints a table and the geometric mean. Each is a
# script in workloads/ that also runs alone, under a profiler for instance. RUNS sets `--runs`.
set -euo pipefail
export LC_ALL=C

readonly TARGET=2.5
WORKLOADS=$(dirname "$0")/workloads

# field NAME JSON: a number or a truth value from the report of `dotgmp ab`.
field() {
    grep -oE "\"$1\": *[^,}]+" <<<"$2" | head -n 1 | sed 's/.*: *//'
}

# trial WORKLOAD: prints its row.
trial() {
    local report name figures=()
    if ! report=$("$dotgmp" ab --json --runs "${RUNS:-5}" -- "$WORKLOADS/$1" </dev/null) ||
        [ "$(field identical "$report")" != true ]; then
        echo "$1: the trial failed: $report" >&2
        return 1
    fi
    for name in stock_seconds dotgmp_seconds speedup speedup_low speedup_high; do
        figures+=("$(field "$name" "$report")")
    done
    printf '%-18s %8.3f s %8.3f s %8.2fx   %.2f to %.2f\n' "$1" "${figures[@]}"
}

dotgmp=${1:?usage: run.sh DOTGMP [WORKLOAD...]}
shift
if [ $# -eq 0 ]; then
    set -- "$WORKLOADS"/*
fi

printf '%-18s %10s %10s %9s   %s\n' workload stock dotgmp speed-up interval
rows=()
for workload in "${@##*/}"; do
    rows+=("$(trial "$workload")")
    echo "${rows[-1]}"
done
printf '%s\n' "${rows[@]}" | awk -v target="$TARGET" '
    { logs += log($6 + 0) }
    END { printf "%-40s %8.2fx   target %.1fx\n", "geometric mean", exp(logs / NR), target }'
