BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
ALL_CFLAGS = -std=c11 -pthread -Isrc -Iinclude -I$(BUILD) $(WARNINGS) $(CFLAGS)
LDLIBS = -lm -pthread

CLI_SOURCES = $(wildcard src/cli/*.c)
LIB_SOURCES = $(filter-out $(CLI_SOURCES),$(wildcard src/*/*.c))
COMMANDS = $(sort $(patsubst src/cli/cmd_%.c,%,$(wildcard src/cli/cmd_*.c)))

$(BUILD)/git-ifc: $(CLI_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/internal.a: $(LIB_SOURCES:%.c=$(BUILD)/%.o)
	$(RM) $@ && $(AR) rcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# Each src/cli/cmd_NAME.c defines command_NAME.
$(BUILD)/src/cli/main.o: $(BUILD)/commands.inc
$(BUILD)/commands.inc: src/cli
	@mkdir -p $(@D)
	printf 'COMMAND(%s)\n' $(COMMANDS) >$@

-include $(wildcard $(BUILD)/src/*/*.d)
