# Firmware for the ATmega1280, written by `tickwise generate --target avr`.
#
#   make            firmware.elf, and what it takes of flash and RAM
#   make run        run it under simavr, and print its jobs and reads
#   make STACK=N    give each stack N bytes, in place of the number in system.c
#   make clean
#
# The cost table `atmega1280` holds for these flags only.

PORT = kernels/ports/avr
OBJECTS = objects

OPTIMIZE = -Os -mcall-prologues -mstrict-X
AVR_FLAGS = -mmcu=atmega1280 -std=gnu11 $(OPTIMIZE) -g -ffreestanding \
	-ffunction-sections -fdata-sections -fno-common -Wall -Wextra -Werror=overflow \
	-I$(PORT) -Iinclude -I.
# The last bytes of the RAM are the stack of the start-up code.
AVR_LINK_FLAGS = -Wl,--gc-sections -Wl,--defsym=__DATA_REGION_LENGTH__=8184

SOURCES = $(sort $(wildcard kernels/*/*.c plugins/*/*.c $(PORT)/*.c $(PORT)/*.S))
HEADERS = $(wildcard include/*/*.h include/*/*/*.h kernels/*/*.h plugins/*/*.h $(PORT)/*.h $(PORT)/*/*.h)
LIBRARY = $(OBJECTS)/libtickwise.a

# The firmware is always made anew, since the last one may have had another STACK.
.PHONY: firmware.elf run clean

firmware.elf: system.c $(LIBRARY)
	avr-gcc $(AVR_FLAGS) $(STACK:%=-DSTACK=%) $(AVR_LINK_FLAGS) -o $@ $^
	@avr-size $@ | awk 'NR == 2 { print "flash", $$1 + $$2, "bytes, RAM", $$2 + $$3, "bytes" }'

# From a library, only the interrupt handlers that the system needs are linked.
$(LIBRARY): $(SOURCES:%=$(OBJECTS)/%.o)
	@rm -f $@
	avr-ar rcs $@ $^

$(OBJECTS)/%.o: % $(HEADERS) Makefile
	@mkdir -p $(@D)
	avr-gcc $(AVR_FLAGS) -c $< -o $@

observe: $(wildcard tools/simavr/*.[ch])
	$(CC) -std=gnu11 -O2 -I. -o $@ $(filter %.c,$^) -lsimavr -lelf

run: firmware.elf observe
	@./observe firmware.elf run.txt

clean:
	rm -rf $(OBJECTS) firmware.elf observe
