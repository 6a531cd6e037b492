# Values for DOTGMP_THRESHOLDS, made from the table of thresholds: `load thresholds`.

# thresholds least|most|SEED: every threshold at that limit, or drawn at random between its limits.
thresholds() {
    "$PROGRAMS/tables" thresholds | awk -v choice="$1" '
        BEGIN { srand(choice + 0) }
        {
            value = int($3 + (4 * $2 + 1) ^ rand()) - 1
            if (choice == "least")
                value = $3
            else if (choice == "most" || value > $4 || rand() < 0.15)
                value = $4
            printf "%s%s=%.0f", (NR > 1 ? "," : ""), $1, value
        }'
}
