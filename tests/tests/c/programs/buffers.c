/* Writes buffers to four chips. For each write it prints the data bytes of each transaction, and the result. */
#include <stdio.h>

#include "framed_packets.h"
#include "framed_stream.h"
#include "packets.h"
#include "stream.h"

void give(char letter);
void play(void);

static const size_t sizes[] = {
#include "sizes.inc"
};

static uint8_t data[SIZE_MAX > 0xFFFF ? 70000 : 1000];
static size_t head, arrived;

static void say(const char *text)
{
    while (*text != '\0') {
        give(*text++);
    }
}

/* Fails unless the data goes on where the last transaction ended. */
static int transfer(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    char text[24];
    (void)context;
    (void)in;
    for (size_t i = head; i < out_size; i++) {
        if (out[i] != data[arrived++]) {
            return 1;
        }
    }
    sprintf(text, "%lu ", (unsigned long)(out_size - head));
    say(text);
    return in_size != 0u;
}

#define WRITE(chip, before_data) \
    do { \
        chip##_port_t port; \
        chip##_open_spi(&port, &bus); \
        head = before_data; \
        arrived = 0u; \
        regsmith_result_t result = chip##_write_fifo(&port, data, sizes[i]); \
        say(result == REGSMITH_OK ? "ok\n" : result == REGSMITH_E_ARGUMENT ? "refused\n" : "failed\n"); \
    } while (0)

void play(void)
{
    const regsmith_spi_t bus = {transfer, NULL};
    for (size_t i = 0u; i < sizeof data; i++) {
        data[i] = (uint8_t)(i % 251u);
    }
    for (size_t i = 0u; i < sizeof sizes / sizeof sizes[0]; i++) {
        WRITE(stream, 1u);
        WRITE(packets, 1u);
        WRITE(framed_stream, 2u);
        WRITE(framed_packets, 2u);
    }
}
