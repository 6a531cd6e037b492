#!/usr/bin/env bats
# Large products: results, memory, and difficult hosts.

load common

# host SCENARIO LIMBS: it ends in time with right products, of which the longest were ours.
host() {
    preloaded timeout 60 "$PROGRAMS/product_hosts" "$@" || return
    [ "$(calls accelerated mul $(($2 / 4)))" -gt 0 ]
}

memory() {
    preloaded "$PROGRAMS/product_memory" "$@" || return
    [ "$(calls accelerated mul $(($2 / 2)))" -gt 0 ]
}

# within KIB [NAME=VALUE...]: one product of 200,000 limbs under `ulimit -v`.
within() (
    ulimit -c 0 -v "$1"
    exec env "${@:2}" "$PROGRAMS/product_memory" peak 200000
)

@test "products through mpz, up the whole ladder" {
    same_as_stock "$PROGRAMS/arithmetic" 12000
    [ "$(calls accelerated mul 8192)" -gt 0 ]
    [ "$(calls accelerated sqr 8192)" -gt 0 ]
}

@test "pi to a million digits" {
    needs_fast_kernels
    same_as_stock pi 1000000
    [ "$(calls accelerated mul 16384)" -gt 0 ]
}

@test "gp to a million digits" {
    needs_fast_kernels
    echo 'default(realprecision, 10^6); print(Pi); quit' >"$BATS_TEST_TMPDIR/script.gp"
    same_as_stock gp -q -f -s 200M "$BATS_TEST_TMPDIR/script.gp"
    [ "$(wc -c <"$BATS_TEST_TMPDIR/ours")" -gt 1000000 ]
    [ "$(calls accelerated mul 16384)" -gt 0 ]
}

@test "a million-limb product peaks at no more than 1.5 times stock's memory" {
    needs_fast_kernels
    for limbs in 1000000 1048577; do
        stock=$("$PROGRAMS/product_memory" peak "$limbs")
        ours=$(memory peak "$limbs")
        echo "$limbs limbs: stock $stock KiB, ours $ours KiB"
        [ $((2 * ours)) -le $((3 * stock)) ]
    done
}

@test "what is kept after a huge product is bounded" {
    needs_fast_kernels
    kib=$(memory kept 4000000)
    [ "$kib" -le $((128 * 1024)) ]
}

@test "idle threads keep no more than 128 MiB between them" {
    stock=$("$PROGRAMS/product_memory" kept-by-idle-threads 20000)
    ours=$(memory kept-by-idle-threads 20000)
    [ $((ours - stock)) -le $((128 * 1024)) ]
}

@test "what is kept leaves room under ulimit -v or -d, set before the start or after" {
    memory limit-then-fill 200000
    for limit in -v -d; do
        (ulimit "$limit" 65536 && memory then-fill 50000)
    done
}

@test "what is kept leaves room under mlockall" {
    "$PROGRAMS/product_memory" lock-then-fill 20000 || skip "mlockall is not allowed 8 MiB here"
    memory lock-then-fill 20000
}

@test "a job that fills three quarters of its cgroup still fits" {
    local group limit=memory.max status=0
    group=/sys/fs/cgroup$(sed -n 's/^0:://p' /proc/self/cgroup)/dotgmp-$$
    if [ -d /sys/fs/cgroup/memory ]; then
        group=/sys/fs/cgroup/memory$(sed -n 's/.*:memory://p' /proc/self/cgroup)/dotgmp-$$
        limit=memory.limit_in_bytes
    fi
    mkdir "$group" || skip "no cgroup can be made here"
    echo 66M >"$group/$limit" || { rmdir "$group" && skip "cgroups have no memory limit here"; }
    (echo "$BASHPID" >"$group/cgroup.procs" && preloaded "$PROGRAMS/product_memory" then-fill 400000) ||
        status=$?
    rmdir "$group"
    [ "$status" -eq 0 ]
    assert_accelerated mul_n
}

@test "a product is suspended on one thread, and resumed on another or never" {
    for scenario in move drop; do
        preloaded timeout 60 "$PROGRAMS/product_fibers" "$scenario" 40000
        [ "$(calls accelerated mul 32768)" -gt 1 ]
    done
}

@test "threads that come and go leave no scratch behind" {
    kib=$(memory left-by-threads 20000)
    [ "$kib" -le 256 ]
}

@test "when no scratch can be mapped, GMP computes the product" {
    preloaded "$PROGRAMS/product_memory" starved 200000
    [ "$(calls accelerated mul 131072)" -eq 0 ]
    [ "$(calls forwarded mul 131072)" -eq 1 ]
}

@test "under ulimit -v, a product that stock GMP can do is still done" {
    least=16384
    until within "$least" &>/dev/null; do
        least=$((least + 2048))
        [ "$least" -lt 200000 ]
    done
    # The least margin is for the library's own pages.
    for margin in 3072 6144 12288 24576; do
        within $((least + margin)) LD_PRELOAD="$SHIM"
    done
}

@test "many threads multiply at once" {
    host threads 30000
}

@test "a child forked in mid-product multiplies" {
    host fork 20000
}

@test "a 128 KiB stack is enough" {
    host small-stack 150000
}

@test "siglongjmp out of the first product leaves no lock and no half-built table" {
    host jump-from-first 20000
}

@test "siglongjmp out of many products leaks nothing that grows" {
    kib=$(host jump-often 20000)
    [ "$kib" -le 4096 ]
}

@test "a signal handler multiplies while the product it interrupted waits" {
    host product-in-handler 20000
}
