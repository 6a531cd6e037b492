# The benchmarks. PEERS passes options to $(BUILD)/bench, and ONLY picks programs or categories.

HARNESS_SOURCES := $(addprefix tools/bench/,cases.c harness.c operands.c worker.c)
BENCH = $(BUILD)/bench $(PEERS) $(BUILD)/libdotgmp.so
PAPER_VARIANTS := $(addprefix $(BUILD)/tools/bench/paper/,sums.o products.o)

$(BUILD)/tools/bench/%.o: OBJECT_FLAGS := -fPIC
$(PAPER_VARIANTS): OBJECT_FLAGS := -fPIC $(AVX512_FLAGS)

$(BUILD)/bench: $(patsubst %.c,$(BUILD)/%.o,tools/bench/main.c $(HARNESS_SOURCES)) \
    | $(BUILD)/libsuite.so
	$(LINK) $^ -o $@ -lm -ldl

BENCH_LIBRARIES := $(addprefix $(BUILD)/,libsuite.so libpaper.so openssl_peer.so)
$(BUILD)/libsuite.so: $(BUILD)/tools/bench/suite.o
$(BUILD)/libpaper.so: $(PAPER_VARIANTS) $(BUILD)/tools/bench/paper/peers.o $(BUILD)/kernels/linear/add.o
$(BUILD)/openssl_peer.so: $(BUILD)/tools/bench/openssl_peer.o
$(BENCH_LIBRARIES):
	$(LINK) -shared $^ -o $@ $(if $(findstring openssl,$(@F)),-lcrypto,-lgmp)

BENCH_GOALS := bench bench-sweep bench-suite bench-paper bench-builds plot
.PHONY: $(BENCH_GOALS) bench-apps
$(BENCH_GOALS): $(BUILD)/bench $(BUILD)/libdotgmp.so

bench: $(BUILD)/openssl_peer.so ## single functions against their targets
	$(BENCH) --peer openssl=$(BUILD)/openssl_peer.so <tools/bench/targets.txt

bench-sweep: ## the sizes at which dotgmp is slower
	$(BENCH) --losses <tools/bench/sweep.txt

bench-apps: all ## unmodified programs, or with ONLY=everyday that group
	@tools/bench/apps.sh $(BUILD)/dotgmp $(ONLY)

bench-suite: ## a GMPbench-style score
	@tools/bench/suite.sh $(BUILD)/bench $(BUILD)/libdotgmp.so $(ONLY)

bench-paper: $(BUILD)/libpaper.so ## the paper's experiments
	@tools/bench/paper.sh $(BUILD)

bench-builds: upstream-builds ## other builds of GMP
	@tools/bench/builds.sh $(BUILD)

plot: ## redraws docs/speedup.png
	$(BENCH) <tools/bench/plot.txt >$(BUILD)/plot.txt
	gnuplot -e 'DATA="$(BUILD)/plot.txt"; OUTPUT="docs/speedup.png"' tools/bench/plot.gnuplot

$(BUILD)/checker: $(PAPER_VARIANTS)
test-programs: $(BUILD)/bench $(BENCH_LIBRARIES)
