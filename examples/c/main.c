/* Switches an STV2162 on and off, on a bus that prints each transaction as i2ctransfer takes it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "stv2162.h"

/* In firmware, this is the one function that calls the I2C peripheral. */
static int transfer(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    static const uint8_t reply[] = {0x20, 0x80, 0x80, 0x80, 0x80};
    unsigned *faults = context;

    if (*faults > 0u) {
        --*faults;
        puts("# no acknowledge");
        return 1;
    }
    if (out_size > 0u) {
        printf("w%zu@0x%02x", out_size, address);
        for (size_t i = 0u; i < out_size; i++) {
            printf(" 0x%02x", out[i]);
        }
        putchar('\n');
    }
    if (in_size > 0u) {
        printf("r%zu@0x%02x\n", in_size, address);
        memcpy(in, reply, in_size < sizeof reply ? in_size : sizeof reply);
    }
    return 0;
}

static void expect(regsmith_result_t result, regsmith_result_t expected)
{
    if (result != expected) {
        fprintf(stderr, "result %d in place of %d\n", (int)result, (int)expected);
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    unsigned faults = 0u;
    const regsmith_i2c_t bus = {transfer, &faults};
    stv2162_controls_t start;
    stv2162_readings_t status;
    stv2162_t tv;
    uint8_t brightness = 0u;

    puts("# The chip has no reset values, so the start writes everything, and then switches the set on.");
    stv2162_controls_zero(&start);
    expect(stv2162_code_of_brightness(0.0 /* IRE */, &brightness), REGSMITH_OK);
    expect(stv2162_controls_set_brightness(&start, brightness), REGSMITH_OK);
    expect(stv2162_controls_set_vcr_mode(&start, STV2162_VCR_MODE_AUTO), REGSMITH_OK);
    stv2162_init(&tv, &bus, &start);
    expect(stv2162_run_start(&tv, NULL), REGSMITH_OK);

    puts("# S-correction is split over two registers. A value that is too large changes nothing.");
    expect(stv2162_set_s_correction(&tv, 9u), REGSMITH_OK);
    expect(stv2162_set_s_correction(&tv, 16u), REGSMITH_E_CODE);
    expect(stv2162_flush(&tv), REGSMITH_OK);

    puts("# After a bus error, the next flush sends what is still pending.");
    expect(stv2162_set_contrast(&tv, 40u), REGSMITH_OK);
    faults = 1u;
    expect(stv2162_flush(&tv), REGSMITH_E_BUS);
    expect(stv2162_flush(&tv), REGSMITH_OK);

    puts("# The status comes in one transaction, so a 9-bit counter is never torn.");
    expect(stv2162_read_all(&tv.port, &status), REGSMITH_OK);
    printf("# video identified: %d, red cut-off counter: %d\n", stv2162_readings_get_video_identified(&status),
           stv2162_readings_get_red_cutoff_counter(&status));

    if (stv2162_readings_get_video_identified(&status)) {
        puts("# The set has started, so the picture can show.");
        expect(stv2162_run_unblank(&tv, NULL), REGSMITH_OK);
    }

    puts("# The picture stops before the set goes to standby.");
    expect(stv2162_run_switch_off(&tv, NULL), REGSMITH_OK);
    return EXIT_SUCCESS;
}
