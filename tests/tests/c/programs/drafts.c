/* A volatile register is sent for a draft's own marks, and for nothing that only looks like them. */
#include <assert.h>
#include <string.h>

#include "rtc.h"

static uint8_t chip[2] = {0x07, 0x00};
static unsigned hour_writes;

static int transfer(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    (void)address;
    if (in_size != 0u) {
        in[0] = chip[out[0]];
    } else if (out_size == 2u) {
        chip[out[0]] = out[1];
        hour_writes += out[0] == 0u ? 1u : 0u;
    }
    return 0;
}

int main(void)
{
    const regsmith_i2c_t bus = {transfer, NULL};
    rtc_t rtc;
    rtc_readings_t readings;
    rtc_controls_t draft;
    rtc_init(&rtc, &bus);
    assert(rtc_load(&rtc, &readings) == REGSMITH_OK);

    /* Junk behind the bytes. */
    memset(&draft, 0xFF, sizeof draft);
    memcpy(draft.bytes, rtc.controls.bytes, sizeof draft.bytes);
    rtc_controls_set_alarm(&draft, 3u);
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(hour_writes == 0u && chip[1] == 3u);

    /* A draft that is staged twice sets the hour once. */
    rtc_draft(&rtc, &draft);
    rtc_controls_set_hour(&draft, 7u);
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    rtc_controls_set_alarm(&draft, 4u);
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(hour_writes == 1u && chip[1] == 4u);

    /* A byte that no setter changed is sent whole, whatever a refresh finds. */
    rtc_draft(&rtc, &draft);
    draft.bytes[0] = 0x05u;
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK);
    chip[0] = 0x08u;
    assert(rtc_refresh(&rtc) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(chip[0] == 0x05u);

    /* An image made from nothing sets every register. */
    rtc_controls_reset(&draft);
    rtc_controls_poke_hours(&draft, 0x05u);
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(hour_writes == 3u);
    return 0;
}
