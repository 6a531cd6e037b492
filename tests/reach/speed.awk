# Turns lines of `build side case nanoseconds` into two tables, from the best time of each.
# A case is named operation/limbs. The first build is the one that the others are compared with.

!($1 in is_build) { is_build[$1]; builds[++build_count] = $1 }
!($3 in is_case) { is_case[$3]; cases[++case_count] = $3 }
!(($1, $2, $3) in best) || $4 < best[$1, $2, $3] { best[$1, $2, $3] = $4 }

function is_tiny(name,    parts) {
    split(name, parts, "/")
    return parts[2] + 0 < 8
}

function gain(build, name) {
    return best[build, "stock", name] / best[build, "shim", name]
}

function cell(build, name,    stock) {
    stock = best[build, "stock", name]
    if (is_tiny(name))
        return sprintf("%.1f %+.1f", stock, best[build, "shim", name] - stock)
    return sprintf("%.2fx %3.0f%%", gain(build, name), 100 * gain(build, name) / gain(builds[1], name))
}

function table(title, tiny,    b, c) {
    print title
    for (b = 0; b <= build_count; b++) {
        printf "%-14s", builds[b]
        for (c = 1; c <= case_count; c++)
            if (is_tiny(cases[c]) == tiny)
                printf "%13s", b == 0 ? cases[c] : cell(builds[b], cases[c])
        print ""
    }
}

END {
    table("Speed-up (operation/limbs), and its share of that on the system's GMP", 0)
    table("\nTiny operands: nanoseconds without the shim, and the change with it", 1)
}
