#!/bin/bash
# Usage: paper.sh BUILD
# The paper's experiments, with its figures beside ours. docs/paper.md discusses them.
set -euo pipefail

build=$1 routines=$1/libpaper.so
if ! grep -qw avx512ifma /proc/cpuinfo; then
    echo "The paper's experiments need AVX-512 IFMA, which this machine lacks." >&2
    exit 1
fi

for operands in random pathological; do
    for sum in add sub; do
        echo "Speed-up over a loop of add-with-carry intrinsics"
        # The paper gives the range and the count of its sizes: twelve, from 512 to 32768 bits.
        "$build/bench" --over adc --peer "adc=$routines:intrinsic_$sum" \
            --peer={w2="$routines:paper_${sum}_2",w4="$routines:paper_${sum}_4"} \
            --peer={w8="$routines:paper_${sum}_8",plain-C="$routines:plain_$sum"} \
            --peer "kernel=$routines:kernel_$sum" "$build/libdotgmp.so" \
            "${operands}_$sum" 8 16 32 48 64 96 128 192 256 320 384 512
        echo
    done
done
echo "The paper, on random operands: 0.7 for w2, 1.2 for w4 and 1.8 for w8."
echo "Its w8 is 3.81x its stock GMP in addition, and 3.73x in subtraction."

printf '\n256-bit products: speed-up over mpz_mul. The paper: 2.51 for 4x4, and 3.09 for 5x5.\n'
"$build/bench" --over mpz_mul --peer "mpz_mul=$routines:mul_4x4_by_mpz" \
    --peer={4x4="$routines:paper_mul_4x4",5x5="$routines:paper_mul_5x5"} \
    "$build/libdotgmp.so" mul_n 4
