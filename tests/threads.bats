#!/usr/bin/env bats
# DOTGMP_THREADS.

load common

# Long enough for 16 threads, and just long enough to be shared.
LONG=150000
SHORT=33000

# with THREADS PROGRAM SCENARIO LIMBS: it ends in time.
with() {
    timeout 60 env LD_PRELOAD="$SHIM" DOTGMP_THREADS="$1" "$PROGRAMS/$2" "${@:3}"
}

# helpers THREADS [SCENARIO [LIMBS]]
helpers() {
    with "$1" product_helpers "${2:-count}" "${3:-$SHORT}"
}

@test "threads: there is one helper fewer than asked for, each with its signals blocked" {
    needs_fast_kernels
    [ "$(helpers 3)" -eq 2 ]
    [ "$(helpers ' 7 ' count "$LONG")" -eq 6 ]
    [ "$(helpers 16 count "$LONG")" -eq 15 ]
}

@test "threads: none starts unless asked for, nor for short products" {
    needs_fast_kernels
    [ "$(helpers 4 count 20000)" -eq 0 ]
    for value in '' 0 1 off; do
        [ "$(helpers "$value" 2>&1)" -eq 0 ]
    done
    for value in -2 1025 2x yes; do
        run -0 helpers "$value"
        [[ $output == *"ignoring DOTGMP_THREADS=$value: "*$'\n0' ]]
    done
}

@test "threads: auto keeps to the affinity mask" {
    cpu=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
    [ "$(taskset -cp "$cpu" "$BASHPID" >/dev/null && helpers auto)" -eq 0 ]
    [ "$(helpers AUTO)" -lt "$(nproc)" ]
}

@test "threads: auto keeps to the cgroup's quota" {
    needs_fast_kernels
    [ "$(helpers auto)" -gt 0 ] || skip "there is only one CPU to use"
    local group limit=cpu.max found=()
    group=/sys/fs/cgroup$(sed -n 's/^0:://p' /proc/self/cgroup)/dotgmp-$$
    if [ -d /sys/fs/cgroup/cpu ]; then
        group=/sys/fs/cgroup/cpu$(sed -En 's/.*:cpu(,cpuacct)?://p' /proc/self/cgroup)/dotgmp-$$
        limit=cpu.cfs_quota_us
    fi
    mkdir "$group" || skip "no cgroup can be made here"
    for quota in 150000 200000; do
        echo "$quota" >"$group/$limit" || { rmdir "$group" && skip "cgroups have no quota here"; }
        found+=("$(echo "$BASHPID" >"$group/cgroup.procs" && helpers auto)")
    done
    rmdir "$group"
    [ "${found[*]}" = "0 1" ]
}

@test "threads: a host's own threads share the same helpers" {
    needs_fast_kernels
    [ "$(helpers 3 among-threads)" -le 2 ]
    with 7 product_hosts threads 40000
}

@test "threads: idle helpers end, and others come when needed" {
    [ "$(helpers 2 after-idling)" -eq 1 ]
}

@test "threads: the process ends with the host's last thread" {
    run -0 helpers 3 end-main-thread
    [ "$output" = "exit handlers ran" ]
}

@test "threads: a child of fork gets helpers of its own" {
    needs_fast_kernels
    [ "$(helpers 2 in-child)" -eq 1 ]
    with 3 product_hosts fork "$SHORT"
}

@test "threads: setgid is answered during a product" {
    helpers 3 set-ids
}

@test "threads: where they or their signal masks are refused, the caller works alone" {
    for scenario in without-clone without-masks; do
        run helpers 3 "$scenario"
        [ "$status" -ne 77 ] || skip "seccomp is not allowed here"
        [ "$status" -eq 0 ]
        [ "$output" = 0 ]
    done
}

@test "threads: a handler may free the operands and jump out" {
    needs_fast_kernels
    helpers 3 jump-and-free
    helpers 7 jump-and-free "$LONG"
}

@test "threads: a handler may multiply, and a fiber may move" {
    needs_fast_kernels
    with 3 product_hosts product-in-handler "$LONG"
    with 3 product_fibers move 46000
}

@test "threads: peak memory stays within 1.5 times stock" {
    needs_fast_kernels
    stock=$("$PROGRAMS/product_memory" peak 1000000)
    for threads in 2 64; do
        [ $((2 * $(with "$threads" product_memory peak 1000000))) -le $((3 * stock)) ]
    done
}

@test "threads: what is kept after a huge product is bounded" {
    needs_fast_kernels
    [ "$(with 3 product_memory kept 3600000)" -le $((128 * 1024)) ]
}

@test "threads: pi has the same digits" {
    needs_fast_kernels
    [ "$(DOTGMP_THREADS=3 preloaded pi 1000000 | cksum)" = "$(pi 1000000 | cksum)" ]
    [ "$(calls accelerated mul 32768)" -gt 0 ]
}

@test "threads: the soak agrees with stock GMP among forks and interrupts" {
    needs_fast_kernels
    for threads in 3 7 16; do
        run -0 timeout 60 env LD_PRELOAD="$SHIM" DOTGMP_THREADS=$threads "$BUILD/tests/soak/soak" \
            -i -j 2 -n 24 -m 32000 -l 80000 -s "$threads" mul sqr mulmod_bnm1 tdiv_qr
        [[ $output == *" "[1-9]*" forks and "[1-9]*" jumps"* ]]
    done
}

@test "threads: ThreadSanitizer finds no race" {
    for threads in 3 7 16; do
        # Older sanitizers do not start under wide address randomisation.
        run setarch -R "$BUILD/races/races" "$threads"
        [[ $output != *"failed to set personality"* ]] || run "$BUILD/races/races" "$threads"
        [[ $output != *"unexpected memory mapping"* ]] || skip "the sanitizer cannot start here"
        [ "$status" -eq 0 ]
    done
}
