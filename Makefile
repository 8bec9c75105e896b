# Builds descent and descent-check under $(BUILD). Plain `make` installs nothing.

BUILD ?= build
# Vectorised copies of small structs stall on the stores that have just built them.
CFLAGS ?= -O2 -g -flto=auto -fno-tree-slp-vectorize
LINKING ?= -static
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
           -Wno-missing-field-initializers -Werror
LANGUAGE = -std=c11 -D_DEFAULT_SOURCE -I. -I$(BUILD)
SECTIONS = -ffunction-sections -fdata-sections
LIBRARIES = -lisl -lgmp -lcadical -lstdc++ -lm
EDITOR_LIBRARIES = -ledit -ltinfo -lbsd -lmd

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$(1)))
SHARED = $(call objects,base lexer parser) $(BUILD)/lexer/scanner.o $(BUILD)/parser/grammar.o
SOLVER = $(call objects,core theories)
CHECKER = $(call objects,checker)

all: $(BUILD)/descent $(BUILD)/descent-check

$(BUILD)/descent: $(SOLVER) $(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) $(LINKING) -Wl,--gc-sections -o $@ $^ $(LIBRARIES) $(EDITOR_LIBRARIES)

$(BUILD)/descent-check: $(CHECKER) $(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) $(LINKING) -Wl,--gc-sections -o $@ $^ $(LIBRARIES)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(WARNINGS) $(SECTIONS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/%.o: $(BUILD)/%.c
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(SECTIONS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/lexer/scanner.c: lexer/scanner.l
	@mkdir -p $(@D)
	flex -Ce -o $@ $<

$(BUILD)/parser/grammar.c $(BUILD)/parser/grammar.h &: parser/grammar.y
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(BUILD)/parser/grammar.h -o $(BUILD)/parser/grammar.c $<

$(BUILD)/parser/sexp.o: $(BUILD)/parser/grammar.h

# The targets from here on install the packages that they need.

JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
OWN_C = $(shell find base lexer parser theories core checker tests -name '*.[ch]')
SHELL_SCRIPTS = .ci/run tools/need tests/fuzz/seed packaging/starexec_run_default
# How many random problems each property test draws, in percent of the quick run.
EFFORT ?= 100
CORPUS ?= smtlib-examples
FUZZERS ?= script certificate
FUZZ_SECONDS ?= 900

ready:
	@tools/need build
	@$(MAKE) --no-print-directory -s $(JOBS) all

demo: ready
	@echo '== Two list segments make one:'
	@echo '(get-proof :text)' | cat smtlib-examples/list-append.smt2 - | $(BUILD)/descent
	@echo '== Two acyclic segments may not:'
	@$(BUILD)/descent --certify smtlib-examples/list-lasso.smt2 | tee $(BUILD)/lasso.certificate
	@$(BUILD)/descent-check smtlib-examples/list-lasso.smt2 $(BUILD)/lasso.certificate

test: ready
	@tools/need test
	BUILD=$(BUILD) EFFORT=$(EFFORT) python3 -B tests/run.py $(ONLY)

test-sanitized:
	SANITIZED=1 $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitized LINKING= \
	    CFLAGS='-O1 -g $(SANITIZERS)' CPPFLAGS=-DDESCENT_SANITIZE

test-clients: ready
	@tools/need clients
	ghc -v0 -outputdir $(BUILD)/clients -o $(BUILD)/simple-smt-test tests/clients/SimpleSmt.hs
	$(BUILD)/simple-smt-test $(BUILD)/descent

bench: ready
	python3 -B tools/bench.py --build $(BUILD) $(CORPUS)

# libFuzzer's own alarm is off, since the targets keep time themselves.
fuzz: ready
	@tools/need fuzz
	tests/fuzz/seed $(BUILD)/descent $(BUILD)/fuzz
	$(MAKE) --no-print-directory -s $(JOBS) $(FUZZERS:%=$(BUILD)/fuzz/%.fuzzer) BUILD=$(BUILD)/fuzz \
	    CC=clang-14 CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link' CPPFLAGS=-DDESCENT_SANITIZE
	for target in $(FUZZERS:%=$(BUILD)/fuzz/%); do \
	    $$target.fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=0 -max_len=6000 -close_fd_mask=1 \
	        -artifact_prefix=$$target- $$target.corpus || exit; \
	done

$(BUILD)/script.fuzzer: $(filter-out %/main.o,$(SOLVER))
$(BUILD)/certificate.fuzzer: $(filter-out %/main.o,$(CHECKER))
$(BUILD)/%.fuzzer: $(BUILD)/tests/fuzz/%.o $(SHARED)
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES) $(EDITOR_LIBRARIES)

lint: ready
	@tools/need lint
	@clang-format-14 --dry-run --Werror $(OWN_C)
	@$(MAKE) --no-print-directory -sk $(JOBS) $(patsubst %.c,$(BUILD)/%.tidy,$(filter %.c,$(OWN_C)))
	python3 tools/layers.py
	flake8 tools tests
	mypy --strict --cache-dir=$(BUILD)/mypy tools/*.py
	shellcheck $(SHELL_SCRIPTS)

$(BUILD)/%.tidy: $(BUILD)/%.o .clang-tidy
	clang-tidy-14 --quiet $*.c -- $(LANGUAGE) 2>/dev/null
	@touch $@

clean:
	rm -rf $(BUILD)

.PHONY: all ready demo test test-sanitized test-clients bench fuzz lint clean

include packaging/packaging.mk

-include $(patsubst %.o,%.d,$(SHARED) $(SOLVER) $(CHECKER))
