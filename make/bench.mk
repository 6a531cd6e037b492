# The benchmarks. PEERS passes options to $(BUILD)/bench, and ONLY picks programs or categories.

HARNESS_SOURCES := $(addprefix tools/bench/,cases.c harness.c operands.c worker.c)
BENCH = $(BUILD)/bench $(PEERS) $(BUILD)/libdotgmp.so
PAPER_VARIANTS := $(addprefix $(BUILD)/tools/bench/paper/,sums.o products.o)

$(PAPER_VARIANTS): BENCH_FLAGS := $(AVX512_FLAGS)
$(BUILD)/tools/bench/%.o: tools/bench/%.c
	@mkdir -p $(@D)
	$(COMPILE) -fPIC $(BENCH_FLAGS) -c $< -o $@

$(BUILD)/bench: $(patsubst %.c,$(BUILD)/%.o,tools/bench/main.c $(HARNESS_SOURCES)) | $(BUILD)/libsuite.so
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lm -ldl

BENCH_LIBRARIES := $(addprefix $(BUILD)/,libsuite.so libpaper.so openssl_peer.so)
$(BUILD)/libsuite.so: $(BUILD)/tools/bench/suite.o
$(BUILD)/libpaper.so: $(PAPER_VARIANTS) $(BUILD)/tools/bench/paper/peers.o $(BUILD)/kernels/linear/add.o
$(BUILD)/openssl_peer.so: $(BUILD)/tools/bench/openssl_peer.o
$(BENCH_LIBRARIES):
	$(CC) $(CFLAGS) $(LDFLAGS) -shared $^ -o $@ $(if $(findstring openssl,$(@F)),-lcrypto,-lgmp)

BENCH_GOALS := bench bench-sweep bench-suite bench-paper bench-builds plot
.PHONY: $(BENCH_GOALS) bench-apps
$(BENCH_GOALS): $(BUILD)/bench $(BUILD)/libdotgmp.so

bench: $(BUILD)/openssl_peer.so
	$(BENCH) --peer openssl=$(BUILD)/openssl_peer.so <tools/bench/targets.txt

bench-sweep:
	$(BENCH) --losses <tools/bench/sweep.txt

bench-apps: all
	@tools/bench/apps.sh $(BUILD)/dotgmp $(ONLY)

bench-suite:
	@tools/bench/suite.sh $(BUILD)/bench $(BUILD)/libdotgmp.so $(ONLY)

bench-paper: $(BUILD)/libpaper.so
	@tools/bench/paper.sh $(BUILD)

bench-builds: upstream-builds
	@tools/bench/builds.sh $(BUILD)

plot:
	$(BENCH) <tools/bench/plot.txt >$(BUILD)/plot.txt
	gnuplot -e 'DATA="$(BUILD)/plot.txt"; OUTPUT="docs/speedup.png"' tools/bench/plot.gnuplot

$(BUILD)/checker: $(PAPER_VARIANTS)
test-programs: $(BUILD)/bench $(BENCH_LIBRARIES)
