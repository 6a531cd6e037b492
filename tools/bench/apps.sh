#!/bin/bash
# Usage: apps.sh DOTGMP [WORKLOAD...]
# Puts each workload through `dotgmp ab`, and prints a table and the geometric mean. Each is a
# script in apps/ that also runs alone, under a profiler for instance. RUNS sets `--runs`.
set -euo pipefail
export LC_ALL=C

readonly TARGET=2.5
# shellcheck disable=SC2016 # jq expands it
readonly ROW='select(.identical) |
    [$name, .stock_seconds, .dotgmp_seconds, .speedup, .speedup_low, .speedup_high] | @tsv'
WORKLOADS=$(dirname "$0")/apps

dotgmp=${1:?usage: apps.sh DOTGMP [WORKLOAD...]}
shift
[ $# -gt 0 ] || set -- "$WORKLOADS"/*

for workload in "${@##*/}"; do
    if ! report=$("$dotgmp" ab --json --runs "${RUNS:-5}" -- "$WORKLOADS/$workload" </dev/null) ||
        ! jq --exit-status --raw-output --arg name "$workload" "$ROW" <<<"$report"; then
        echo "$workload: the trial failed: $report" >&2
        exit 1
    fi
done | awk -F '\t' -v workloads=$# -v target=$TARGET '
    BEGIN { printf "%-18s %10s %10s %9s   %s\n", "workload", "stock", "dotgmp", "speed-up", "interval" }
    { printf "%-18s %8.3f s %8.3f s %8.2fx   %.2f to %.2f\n", $1, $2, $3, $4, $5, $6 }
    { logs += log($4); fflush() }
    END {
        if (NR == workloads)
            printf "%-40s %8.2fx   target %.1fx\n", "geometric mean", exp(logs / NR), target
    }'
