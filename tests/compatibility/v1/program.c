/* A program on the C API of the first release. The headers are generated from the specs beside it. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "demo.h"
#include "sensor.h"

static uint8_t sent[16];
static size_t sent_size;

/* Keeps the last write, and answers every read with 0x86. */
static int spi(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    if (out_size > 0u) {
        assert(out_size <= sizeof sent);
        memcpy(sent, out, sent_size = out_size);
    }
    if (in_size > 0u) {
        memset(in, 0x86, in_size);
    }
    return 0;
}

static int i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    assert(address == DEMO_I2C_ADDRESS && address == 0x46);
    return spi(context, out, out_size, in, in_size);
}

static bool was_sent(const char *bytes, size_t size)
{
    return sent_size == size && memcmp(sent, bytes, size) == 0;
}

static void values(void)
{
    uint8_t picture = DEMO_PICTURE_RESET, code = 0u;
    assert(DEMO_PICTURE_ADDR == 1 && DEMO_PICTURE_SATURATION_Pos == 0 && DEMO_PICTURE_SATURATION_Msk == 0x3F);
    assert(DEMO_STANDARD_AUTO == 6 && DEMO_PALETTE_Count == 3 && DEMO_PALETTE_GREY_Element == 1);
    assert(demo_picture_set_saturation(&picture, 64u) == REGSMITH_E_CODE);
    assert(demo_picture_set_saturation(&picture, 40u) == REGSMITH_OK && demo_picture_get_saturation(picture) == 40u);
    assert(demo_code_of_saturation(0.0, &code) == REGSMITH_OK && code == 0x20u);
}

static void shadow(void)
{
    const regsmith_i2c_t bus = {i2c, NULL};
    demo_t tv;
    demo_controls_t draft;
    demo_readings_t readings;

    demo_init_variant(&tv, &bus, DEMO_Variant_DEMO_PAL);
    assert(demo_set_standard(&tv, DEMO_STANDARD_SECAM) == REGSMITH_E_VARIANT);

    demo_init(&tv, &bus);
    demo_assume_reset(&tv);
    assert(demo_set_s_correction(&tv, 9u) == REGSMITH_OK && demo_is_pending(&tv));
    assert(demo_flush(&tv) == REGSMITH_OK && was_sent("\x01\xA0\x40", 3u));
    assert(demo_set_wide_sound(&tv, true) == REGSMITH_E_RULE);

    demo_draft(&tv, &draft);
    demo_controls_set_wide_sound(&draft, true);
    demo_controls_set_standard(&draft, DEMO_STANDARD_PAL);
    assert(demo_stage(&tv, &draft) == REGSMITH_OK);
    assert(demo_flush(&tv) == REGSMITH_OK && was_sent("\x00\x20", 2u));
    assert(demo_set_luma(&tv, 2u, 10u) == REGSMITH_OK && demo_restore(&tv) == REGSMITH_OK);
    assert(demo_read_all(&tv.port, &readings) == REGSMITH_OK && demo_readings_get_locked(&readings));
}

static void direct(void)
{
    const regsmith_spi_t bus = {spi, NULL};
    const uint8_t bytes[] = {7u, 8u};
    sensor_port_t port;

    sensor_open_spi(&port, &bus);
    assert(sensor_modify_events(&port, SENSOR_EVENTS_MASK_Msk, 1u << SENSOR_EVENTS_MASK_Pos) == REGSMITH_OK);
    assert(was_sent("\x01\x05", 2u));
    assert(sensor_write_outbox(&port, bytes, sizeof bytes) == REGSMITH_OK && was_sent("\x3E\x07\x08", 3u));
}

int main(void)
{
    values();
    shadow();
    direct();
    puts("done");
    return 0;
}
