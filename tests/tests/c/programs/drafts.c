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

/* Stages and flushes `draft`, and gives whether that wrote the hour. */
static bool sends_hour(rtc_t *rtc, const rtc_controls_t *draft)
{
    unsigned before = hour_writes;
    assert(rtc_stage(rtc, draft) == REGSMITH_OK && rtc_flush(rtc) == REGSMITH_OK);
    return hour_writes != before;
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
    assert(sends_hour(&rtc, &draft));
    assert(!sends_hour(&rtc, &draft));
    rtc_controls_set_alarm(&draft, 4u);
    assert(!sends_hour(&rtc, &draft) && chip[1] == 4u);

    /* It sets the hour again whenever it is told to, and at no other time. */
    for (unsigned round = 0u; round < 600u; round++) {
        chip[0] = 0x08u;
        rtc_controls_set_hour(&draft, 7u);
        assert(sends_hour(&rtc, &draft) && chip[0] == 0x07u);
    }
    for (unsigned round = 0u; round < 600u; round++) {
        rtc_controls_t other;
        rtc_draft(&rtc, &other);
        rtc_controls_set_hour(&other, 7u);
        assert(sends_hour(&rtc, &other) && !sends_hour(&rtc, &draft));
    }

    /* So does a zeroed one. */
    memset(&draft, 0, sizeof draft);
    rtc_controls_set_hour(&draft, 7u);
    assert(sends_hour(&rtc, &draft) && !sends_hour(&rtc, &draft));

    /* An old setting does not come back with a new one in the same register. */
    rtc_controls_set_summer(&draft, true);
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK);
    chip[0] = 0x08u;
    assert(rtc_refresh(&rtc) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(chip[0] == 0x88u);

    /* One draft sets two clocks. */
    rtc_t second = rtc;
    rtc_draft(&rtc, &draft);
    rtc_controls_set_hour(&draft, 8u);
    assert(sends_hour(&rtc, &draft) && sends_hour(&second, &draft));
    rtc_controls_set_alarm(&draft, 5u);
    assert(!sends_hour(&rtc, &draft) && !sends_hour(&second, &draft));

    /* A copy keeps what was set, and is not written to. */
    rtc_controls_t copy, before;
    rtc_controls_set_hour(&draft, 8u);
    copy = before = draft;
    assert(sends_hour(&rtc, &copy) && memcmp(&copy, &before, sizeof copy) == 0);

    /* Only the bytes are filled in. */
    rtc_controls_t bare;
    memcpy(bare.bytes, rtc.controls.bytes, sizeof bare.bytes);
    rtc_controls_set_hour(&bare, 8u);
    assert(sends_hour(&rtc, &bare));

    /* A byte that no setter changed is sent whole, whatever a refresh finds. */
    rtc_draft(&rtc, &draft);
    draft.bytes[0] = 0x05u;
    assert(rtc_stage(&rtc, &draft) == REGSMITH_OK);
    chip[0] = 0x08u;
    assert(rtc_refresh(&rtc) == REGSMITH_OK && rtc_flush(&rtc) == REGSMITH_OK);
    assert(chip[0] == 0x05u);

    /* An image made from nothing sets every register, once. */
    rtc_controls_reset(&draft);
    assert(sends_hour(&rtc, &draft));
    rtc_controls_reset(&draft);
    assert(sends_hour(&rtc, &draft) && !sends_hour(&rtc, &draft));
    rtc_controls_set_alarm(&draft, 6u);
    assert(!sends_hour(&rtc, &draft) && chip[1] == 6u);

    /* To start from it is that once. */
    rtc_controls_reset(&draft);
    rtc_init_from(&second, &rtc.port, &draft);
    assert(rtc_flush(&second) == REGSMITH_OK);
    rtc_controls_set_alarm(&draft, 7u);
    assert(!sends_hour(&second, &draft) && chip[1] == 7u);
    return 0;
}
