#!/usr/bin/env bats
# Every overlap that stock GMP gets right, allowed or not, is right under the preload.

load common
load thresholds

setup_file() {
    "$PROGRAMS/overlaps" | LC_ALL=C sort -u >"$BATS_FILE_TMPDIR/stock"
}

assert_no_overlap_is_lost() {
    local functions
    mapfile -t functions < <("$PROGRAMS/tables" overlapping)
    [ "$(cut -d' ' -f1 "$BATS_FILE_TMPDIR/stock" | uniq | wc -l)" -eq "${#functions[@]}" ]
    preloaded "$PROGRAMS/overlaps" >"$BATS_TEST_TMPDIR/ours"
    LC_ALL=C sort -u "$BATS_TEST_TMPDIR/ours" |
        LC_ALL=C comm -23 "$BATS_FILE_TMPDIR/stock" - >"$BATS_TEST_TMPDIR/lost"
    head "$BATS_TEST_TMPDIR/lost"
    [ ! -s "$BATS_TEST_TMPDIR/lost" ]
    assert_accelerated "${functions[@]}"
}

@test "overlaps that GMP gets right are right, in every function" {
    DOTGMP_THRESHOLDS=mulmod=24 assert_no_overlap_is_lost
}

@test "and so they are when the kernels take the shortest calls too" {
    DOTGMP_THRESHOLDS=$(thresholds least),power_ntt=500 assert_no_overlap_is_lost
}
