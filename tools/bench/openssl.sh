#!/bin/bash
# Usage: tools/bench/openssl.sh OPENSSL LIBRARY [ALGORITHM...]
# Runs `openssl speed` for a second on each side of each operation, and prints the rates and their
# ratio beside its target. The two sides take turns on one CPU, so both meet the same noise.
set -euo pipefail

openssl=$1 library=$(realpath "$2")
shift 2
[ $# -gt 0 ] || set -- rsa{1024,2048,3072,4096} dsa2048 ffdh{2048,4096,8192}
version=$("$openssl" version)
cpu=$(taskset --cpu-list --pid $$ | grep -o '[0-9]*$')

target() {
    case $1 in
    ffdh2048*) echo 2.8 ;;
    ffdh[468]*) echo 3.2 ;;
    'rsa2048 sign') echo 1.15 ;;
    rsa[34]*sign) [[ $version == 'OpenSSL 3.0.'* ]] && echo 2 || echo 0.98 ;; # later ones have IFMA
    dsa2048*) echo 2 ;;
    rsa[2-7]*verify) echo 1.6 ;;
    *) echo 0.98 ;;
    esac
}

# rates PRELOAD ALGORITHM: operations per second of CPU time, one to a line.
rates() {
    LD_PRELOAD=$1 taskset --cpu-list "$cpu" "$openssl" speed -mr -seconds 1 "$2" 2>/dev/null |
        awk -F: '/^\+F[2348]:/ { print $4; if ($1 != "+F8") print $5 }'
}

echo "# $version"
printf '%-18s %10s %10s %9s %7s\n' '# a second' stock dotssl speed-up target
for algorithm; do
    [[ $algorithm == ffdh* ]] && operations=(derive) || operations=(sign verify)
    both=$(paste <(rates '' "$algorithm") <(rates "$library" "$algorithm"))
    if [ -z "$both" ]; then
        echo "openssl speed gave no figure for $algorithm" >&2
        exit 2
    fi
    i=0
    while read -r stock ours; do
        name="$algorithm ${operations[i++]}"
        awk -v name="$name" -v stock="$stock" -v ours="$ours" -v target="$(target "$name")" 'BEGIN {
            printf "%-18s %10.0f %10.0f %9.2f %7s%s\n", name, stock, ours, ours / stock, target,
                ours / stock < target ? "  SHORT" : "" }'
    done <<<"$both"
done
