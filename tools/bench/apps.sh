#!/bin/bash
# Usage: apps.sh DOTGMP [GROUP | WORKLOAD]...
# Puts each workload through `dotgmp ab`, and prints a table and a geometric mean for each group.
# A workload is a script in apps/GROUP/ that also runs alone, under a profiler for instance.
# RUNS sets `--runs`, and SCALAR=1 adds `--scalar`.
set -euo pipefail
export LC_ALL=C

declare -rA TARGETS=([long]=2.5 [everyday]=1.4 [everyday-scalar]=1.15)
# shellcheck disable=SC2016 # jq expands it
readonly ROW='select(.identical) |
    [$name, .stock_seconds, .dotgmp_seconds, .speedup, .speedup_low, .speedup_high] | @tsv'
APPS=$(dirname "$0")/apps

dotgmp=${1:?usage: apps.sh DOTGMP [GROUP | WORKLOAD]...}
shift
[ $# -gt 0 ] || set -- long everyday
for name; do
    compgen -G "$APPS/$name" >/dev/null || compgen -G "$APPS/*/$name" >/dev/null ||
        { echo "apps.sh: there is no group or workload named $name" >&2 && exit 2; }
done

# time_group GROUP SCRIPT...
time_group() {
    local group=$1 script report
    shift
    for script; do
        if ! report=$("$dotgmp" ab --json ${SCALAR:+--scalar} --runs "${RUNS:-5}" -- "$script" </dev/null) ||
            ! jq --exit-status --raw-output --arg name "${script##*/}" "$ROW" <<<"$report"; then
            echo "${script##*/}: the trial failed: $report" >&2
            exit 1
        fi
    done | awk -F '\t' -v group="$group" -v scripts=$# -v target="${TARGETS[$group${SCALAR:+-scalar}]:-}" '
        BEGIN { printf "%-22s %10s %10s %9s   %s\n", group, "stock", "dotgmp", "speed-up", "interval" }
        { printf "%-22s %8.3f s %8.3f s %8.2fx   %.2f to %.2f\n", $1, $2, $3, $4, $5, $6 }
        { logs += log($4); fflush() }
        END {
            if (NR == scripts)
                printf "%-44s %8.2fx   %s\n\n", "geometric mean", exp(logs / NR), target ? "target " target "x" : ""
        }'
}

for group in long everyday; do
    chosen=()
    for script in "$APPS/$group"/*; do
        if [[ " $* " == *" $group "* || " $* " == *" ${script##*/} "* ]]; then
            chosen+=("$script")
        fi
    done
    [ ${#chosen[@]} -eq 0 ] || time_group "$group" "${chosen[@]}"
done
