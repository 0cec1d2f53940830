/* A small STV2162 program: start up, change a split field and a plain one, and watch the status. */
#include <stdint.h>

static volatile uint8_t wire, knob;

#ifdef BARE
/* The same without the chip, to take the start-up code out of the figures. */
int main(void)
{
    for (;;) {
        wire = knob;
    }
}
#else
#include "stv2162.h"

static stv2162_t tv;

static int transfer(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    wire = address;
    while (out_size-- > 0u) {
        wire = *out++;
    }
    while (in_size-- > 0u) {
        *in++ = wire;
    }
    return wire;
}

int main(void)
{
    regsmith_i2c_t bus;
    stv2162_controls_t start;
    stv2162_readings_t status;

    bus.transfer = transfer;
    bus.context = NULL;
    stv2162_controls_zero(&start);
    stv2162_controls_set_power_on(&start, true);
    stv2162_init(&tv, &bus, &start);
    for (;;) {
        stv2162_set_s_correction(&tv, knob);
        stv2162_set_contrast(&tv, knob);
        stv2162_flush(&tv);
        if (stv2162_read_all(&tv.port, &status) == REGSMITH_OK && stv2162_readings_get_power_on_reset(&status)) {
            stv2162_restore(&tv);
        }
    }
}
#endif
