#!/usr/bin/env bats
# Every kernel against the oracle. tests/checker/*_rows.c list the rows.

load common

@test "checker: the kernels on the real instructions" {
    needs_ifma
    "$BUILD/checker"
}

@test "checker: the portable back end, with bounds asserted, under ASan and UBSan" {
    "$BUILD/sanitized/checker"
}
