# Benchmarks of single functions. PEERS='--peer LABEL=FILE[:SYMBOL] ...' adds contenders.

BENCH_SOURCES := $(filter-out %_peer.c,$(wildcard tools/bench/*.c))
BENCH = $(BUILD)/bench $(PEERS) $(BUILD)/libdotgmp.so

$(BUILD)/tools/bench/%.o: tools/bench/%.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(BUILD)/bench: $(BENCH_SOURCES:%.c=$(BUILD)/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lgmp -ldl

$(BUILD)/openssl_peer.so: tools/bench/openssl_peer.c
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -shared $(LDFLAGS) $< -o $@ -lcrypto

.PHONY: bench bench-sweep plot
bench: $(BUILD)/bench $(BUILD)/libdotgmp.so $(BUILD)/openssl_peer.so
	$(BENCH) --peer openssl=$(BUILD)/openssl_peer.so <tools/bench/targets.txt

bench-sweep: $(BUILD)/bench $(BUILD)/libdotgmp.so
	$(BENCH) --losses <tools/bench/sweep.txt

plot: $(BUILD)/bench $(BUILD)/libdotgmp.so
	$(BENCH) <tools/plot/sizes.txt >$(BUILD)/plot.txt
	gnuplot -e 'DATA="$(BUILD)/plot.txt"; OUTPUT="docs/speedup.png"' tools/plot/speedup.gnuplot

test-programs: $(BUILD)/bench $(BUILD)/openssl_peer.so
