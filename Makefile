# Builds descent and descent-check under $(BUILD). Plain `make` installs nothing.

BUILD ?= build
CFLAGS ?= -O2 -g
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

-include $(patsubst %.o,%.d,$(SHARED) $(SOLVER) $(CHECKER))
