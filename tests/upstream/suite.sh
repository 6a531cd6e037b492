#!/bin/bash
# suite.sh SHIM TESTS GMP: runs the programs of GMP's own suite, built under TESTS, against the
# libgmp.so.10 in the folder GMP and under the preload. Prints one line of counts.
set -euo pipefail

shim=$(realpath "$1")
gmp=$(realpath "$3")
log=$gmp/suite.log
stats=$gmp/suite.stats
mapfile -t programs < <(find "$(realpath "$2")" -type f -executable | sort)
rm -f "$log" "$stats"

# The counters take another path through the shim, so each program runs with them and without.
run_program() {
    local file
    for file in "$stats" ""; do
        (cd "${1%/*}" && LD_LIBRARY_PATH=$gmp LD_PRELOAD=$shim DOTGMP_STATS=$file "$1") \
            >>"$log" 2>&1 || return
    done
}

passed=0 skipped=0 failed=0
for program in "${programs[@]}"; do
    status=0
    run_program "$program" || status=$?
    case $status in
    0) passed=$((passed + 1)) ;;
    77) skipped=$((skipped + 1)) ;;
    *) failed=$((failed + 1)) && echo "failed: $program (see $log)" >&2 ;;
    esac
done

accelerated=$(awk '!/^#/ { total += $3 } END { printf "%.0f", total }' "$stats")
note=$(sed -n 's/^# gmp //p' "$stats" | sort -u)
echo "$passed passed, $skipped skipped, $failed failed, $accelerated calls accelerated: ${note% path=*}"
[[ $failed -eq 0 && $passed -gt 0 && $accelerated -gt 0 ]]
[[ ${note#* problem=} == "none path=$gmp/libgmp.so.10" ]]
