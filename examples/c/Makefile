# `make run` builds the example and runs it.
HEADERS ?= ../../generated/c
CFLAGS ?= -Os -std=c99 -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror

tv: main.c $(HEADERS)/stv2162.h
	$(CC) $(CFLAGS) -I$(HEADERS) main.c -o $@

run: tv
	./tv

clean:
	rm -f tv

.PHONY: run clean
