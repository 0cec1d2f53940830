/* Cases whose right results were worked out from the specs. It prints the line of each that fails. */
#include "demo.h"
#include "sensor.h"
#include "wide.h"

void give(char letter);
void play(void);

#define CHECK(claim) check(claim, __LINE__)
#define OK(call) CHECK((call) == REGSMITH_OK)
/* A transaction is its written bytes, then `<` and the number that it reads, then a space. */
#define SENT(text) CHECK(sent(text))

static unsigned checks;
static char traffic[200];
static unsigned length;
static const char *answer;
static unsigned fuse;

static void say(const char *text, unsigned number)
{
    while (*text != '\0') {
        give(*text++);
    }
    for (unsigned power = 100u; power > 0u; power /= 10u) {
        give((char)('0' + number / power % 10u));
    }
    give('\n');
}

static void check(bool holds, unsigned line)
{
    checks++;
    if (!holds) {
        say("failed: line ", line);
    }
}

static bool sent(const char *expected)
{
    unsigned same = 0u, count = length;
    while (same < count && traffic[same] == expected[same]) {
        same++;
    }
    length = 0u;
    return same == count && expected[same] == '\0';
}

static int on_spi(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    for (size_t i = 0u; i < 2u * out_size; i++) {
        traffic[length++] = "0123456789abcdef"[i % 2u ? out[i / 2u] & 15 : out[i / 2u] >> 4];
    }
    if (in_size != 0u) {
        traffic[length++] = '<';
        traffic[length++] = (char)('0' + in_size);
    }
    traffic[length++] = ' ';
    for (size_t i = 0u; i < in_size; i++) {
        in[i] = (uint8_t)*answer++;
    }
    return fuse != 0u && --fuse == 0u;
}

static int on_i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    CHECK(address == 0x46u || address == 0x18u);
    return on_spi(context, out, out_size, in, in_size);
}

static const regsmith_i2c_t i2c = {on_i2c, NULL};
static const regsmith_spi_t spi = {on_spi, NULL};
static sensor_port_t port;
static sensor_t sensor;
static demo_t tv;

/* Keeps the compiler from working a case out by itself. */
static uint64_t hidden(uint64_t bits)
{
    volatile uint64_t copy = bits;
    return copy;
}

static void constants(void)
{
    CHECK(DEMO_PICTURE_ADDR == 1u && DEMO_PICTURE_RESET == 0x20u && DEMO_PALETTE_GREY_RESET == 0x20u);
    CHECK(DEMO_PICTURE_SATURATION_Pos == 0u && DEMO_PICTURE_SATURATION_Msk == 0x3Fu);
    CHECK(DEMO_PICTURE_S_CORRECTION_Msk == 0xC0u && DEMO_PICTURE_S_CORRECTION_Shift == 2u);
    CHECK(DEMO_WINDOW_HIGH_WINDOW_Msk == 0xFFu && DEMO_WINDOW_HIGH_WINDOW_ReadMsk == 0x03u);
    CHECK(((uint32_t)hidden(0xFFFFFFFFu) & ~WIDE_MIXED_LOW_Msk) == 0xFFFFFFF0u);
}

static void signs_stay_in_their_field_and_are_not_lost(void)
{
    uint8_t trim = (uint8_t)hidden(0x50u);
    uint64_t energy = hidden(0u);
    uint32_t word = (uint32_t)hidden(0u);
    OK(sensor_trim_set_lower(&trim, -1));
    CHECK(trim == 0x5Fu && sensor_trim_get_upper(trim) == 5 && sensor_trim_get_lower(trim) == -1);
    CHECK(sensor_level_get_value((uint16_t)hidden(0x8000u)) == -2048);
    CHECK(sensor_pressure_get_raw((uint32_t)hidden(0x800001u)) == -8388607);
    CHECK(sensor_energy_get_total(hidden(0x800000000000u)) == -140737488355328);
    OK(sensor_energy_set_total(&energy, -2));
    CHECK(energy == 0xFFFFFFFFFFFEu);
    CHECK(sensor_energy_get_total(0xFFFFFFFFFFFFFFFDu) == -3);
    OK(sensor_key_set_word(&energy, 0xFEDCBA9876543211u));
    CHECK(sensor_key_get_word(energy) == hidden(0xFEDCBA9876543211u));
    CHECK(wide_half_get_all((uint16_t)hidden(0x8000u)) == -32768);
    CHECK(wide_signed_word_get_all((uint32_t)hidden(0x80000000u)) == -2147483648);
    OK(wide_signed_word_set_all(&word, -2));
    CHECK(word == 0xFFFFFFFEu);
}

static void wide_fields_round_trip(void)
{
    uint8_t byte = 0u;
    uint16_t half = 0u;
    uint32_t word = 0u, mixed = (uint32_t)hidden(0xA000000Bu);
    uint64_t key = 0u;
    OK(sensor_taps_set_weight(&byte, (unsigned)hidden(0xFFu)));
    OK(wide_plain_half_set_all(&half, (uint32_t)hidden(0xFFFFu)));
    OK(wide_word_set_all(&word, (uint32_t)hidden(0xFFFFFFFFu)));
    OK(sensor_key_set_word(&key, hidden(UINT64_MAX)));
    CHECK(sensor_taps_get_weight(byte) == 0xFFu && wide_plain_half_get_all(half) == 0xFFFFu);
    CHECK(wide_word_get_all(word) == 0xFFFFFFFFu && sensor_key_get_word(key) == UINT64_MAX);
    OK(wide_mixed_set_middle(&mixed, (uint32_t)hidden(0xC12345u)));
    CHECK(mixed == 0xAC12345Bu && wide_mixed_get_middle(mixed) == 0xC12345u);
    OK(wide_mixed_set_high(&mixed, (unsigned)hidden(5u)));
    CHECK(mixed == 0x5C12345Bu);
}

static void nothing_is_truncated(void)
{
    uint8_t bits = 0u;
    uint16_t half = 0u;
    CHECK(demo_control_set_standard(&bits, 9u) == REGSMITH_E_CODE);
    CHECK(sensor_control_set_rate(&bits, 4u) == REGSMITH_E_CODE);
    CHECK(sensor_taps_set_weight(&bits, 257u) == REGSMITH_E_CODE);
    CHECK(wide_plain_half_set_all(&half, 65537u) == REGSMITH_E_CODE);
    CHECK(sensor_trim_set_upper(&bits, 8) == REGSMITH_E_CODE);
    CHECK(sensor_trim_set_lower(&bits, -7) == REGSMITH_E_CODE);
    CHECK(sensor_write_energy(&port, 0x1000000000000u) == REGSMITH_E_CODE);
    CHECK(bits == 0u && half == 0u);
    SENT("");
}

static void gaps_are_errors_and_aliases_decode(void)
{
    uint8_t found = 0u;
    CHECK(demo_status_get_standard_now(0x85u, &found) == REGSMITH_E_CODE && found == 5u);
    CHECK(demo_status_get_standard_now(0x82u, &found) == REGSMITH_OK && found == DEMO_STANDARD_SECAM);
    CHECK(demo_status_get_standard_now(0x84u, &found) == REGSMITH_OK && found == DEMO_STANDARD_SECAM);
    CHECK(demo_status_get_standard_now(0x07u, &found) == REGSMITH_OK && found == DEMO_STANDARD_AUTO);
    CHECK(demo_control_set_standard(&found, 3u) == REGSMITH_E_CODE);
}

static void quantities_round_to_the_nearest_code(void)
{
    int8_t shift = 0;
    uint8_t gain = 0u;
    regsmith_real_t quantity = 0;
    CHECK(demo_code_of_shift(2.25, &shift) == REGSMITH_OK && shift == 15);
    CHECK(demo_code_of_shift(-0.5, &shift) == REGSMITH_OK && shift == -3);
    CHECK(demo_code_of_shift(2.375, &shift) == REGSMITH_E_CODE && shift == -3);
    CHECK(demo_code_of_saturation(-22, &gain) == REGSMITH_OK && gain == 16u);
    CHECK(demo_quantity_of_saturation(16u, &quantity) == REGSMITH_OK && quantity == -22);
    CHECK(demo_quantity_of_saturation(64u, &quantity) == REGSMITH_E_CODE);
}

static void a_modify_acknowledges_and_starts_nothing(void)
{
    answer = "\xE1";
    OK(sensor_modify_events(&port, SENSOR_EVENTS_MASK_Msk, 2u));
    SENT("01<1 0102 ");
    answer = "\x8C";
    OK(sensor_modify_control(&port, SENSOR_CONTROL_ENABLE_Msk, 0u));
    SENT("00<1 0008 ");
}

static void flags_and_fillers_follow_the_bus(void)
{
    static sensor_port_t other;
    static sensor_readings_t readings;
    uint16_t steps = 0u;
    answer = "\x00\x01";
    CHECK(sensor_fetch_steps(&port, &steps) == REGSMITH_OK && steps == 256u);
    OK(sensor_write_high(&port, 0x1230u));
    SENT("8b<2 863012 ");
    OK(sensor_open_spi(&other, &spi));
    answer = "\xFF\x00";
    CHECK(sensor_fetch_steps(&other, &steps) == REGSMITH_OK && steps == 255u);
    OK(sensor_write_high(&other, 0x1230u));
    SENT("cb00<2 463012 ");

    answer = "\xF0\xFF\x20\x00";
    OK(sensor_read_many(&port, SENSOR_TEMPERATURE_Slot, SENSOR_HIGH_Slot, &readings));
    CHECK(sensor_readings_get_temperature_value(&readings) == -1 && sensor_readings_get_high_value(&readings) == 2);
    CHECK(sensor_read_many(&port, SENSOR_LOW_Slot, SENSOR_COUNT_LOW_Slot, &readings) == REGSMITH_E_ARGUMENT);
    CHECK(sensor_read_many(&port, SENSOR_CONTROL_Slot, SENSOR_LOW_Slot, &readings) == REGSMITH_E_ARGUMENT);
    SENT("84<4 ");
    CHECK(sensor_open_i2c(&other, &i2c, 0x30u) == REGSMITH_E_ARGUMENT);
}

static void the_page_is_unknown_at_first_and_after_an_error(void)
{
    OK(sensor_write_taps(&port, 0u, 7u));
    OK(sensor_write_taps(&port, 2u, 9u));
    SENT("3f10 1807 1c09 ");
    fuse = 1u;
    CHECK(sensor_write_trim(&port, 0u) == REGSMITH_E_BUS);
    OK(sensor_write_taps(&port, 1u, 8u));
    CHECK(sensor_write_taps(&port, 3u, 8u) == REGSMITH_E_ARGUMENT);
    SENT("0200 3f10 1a08 ");
}

static void a_shadow_starts_from_the_reset_values(void)
{
    uint8_t luma = 0u;
    demo_init(&tv, &i2c);
    OK(demo_flush(&tv));
    SENT("012000 0006 0300003b2004 ");
    OK(demo_set_s_correction(&tv, 9u));
    OK(demo_flush(&tv));
    SENT("01a040 ");

    CHECK(demo_set_s_correction(&tv, 256u + 3u) == REGSMITH_E_CODE);
    CHECK(demo_set_luma(&tv, DEMO_PALETTE_Count, 10u) == REGSMITH_E_ARGUMENT);
    CHECK(demo_get_luma(&tv, DEMO_PALETTE_Count, &luma) == REGSMITH_E_ARGUMENT);
    CHECK(demo_get_s_correction(&tv) == 9u && !demo_is_pending(&tv));
    OK(demo_set_luma(&tv, DEMO_PALETTE_BLACK_Element, 10u));
    OK(demo_flush(&tv));
    SENT("070a ");
}

static void rules_and_variants_refuse_and_change_nothing(void)
{
    demo_controls_t draft;
    CHECK(demo_set_wide_sound(&tv, true) == REGSMITH_E_RULE);
    CHECK(!demo_get_wide_sound(&tv) && !demo_is_pending(&tv));
    demo_draft(&tv, &draft);
    OK(demo_controls_set_wide_sound(&draft, true));
    CHECK(demo_broken_rule(&draft) == DEMO_Rule_RULE_1);
    OK(demo_controls_set_standard(&draft, DEMO_STANDARD_PAL));
    OK(demo_stage(&tv, &draft));
    OK(demo_flush(&tv));
    SENT("0020 ");

    CHECK(demo_init_variant(&tv, &i2c, 3u) == REGSMITH_E_ARGUMENT && demo_get_wide_sound(&tv));
    OK(demo_init_variant(&tv, &i2c, DEMO_Variant_DEMO_LITE));
    CHECK(demo_stage(&tv, &draft) == REGSMITH_E_VARIANT);
    demo_controls_reset(&draft);
    CHECK(demo_controls_peek_picture(&draft) == 0x20u);
    demo_controls_zero(&draft);
    CHECK(demo_controls_peek_picture(&draft) == 0u);
}

/* A setter's copy of the controls and a flush do not fit on the stack of an 8051 together. */
static regsmith_result_t ask_for_an_edge(void)
{
    return sensor_set_events_latch(&sensor, true);
}

static void a_setting_is_sent_again_and_a_trigger_is_not(void)
{
    demo_assume_reset(&tv);
    OK(demo_set_mute(&tv, true));
    OK(demo_set_restart(&tv, true));
    fuse = 1u;
    CHECK(demo_flush(&tv) == REGSMITH_E_DROPPED);
    OK(demo_flush(&tv));
    SENT("00c6 0046 ");

    sensor_init(&sensor, &i2c);
    sensor_assume_reset(&sensor);
    OK(ask_for_an_edge());
    OK(sensor_flush(&sensor));
    /* The control register is pending too: its fixed bit is 0 after a reset. */
    SENT("801c00 0110 ");
}

static void the_shadow_learns_of_what_is_sent_past_it(void)
{
    OK(sensor_write_trim(&sensor.port, 0x11u));
    OK(sensor_flush(&sensor));
    SENT("0211 0200 ");
#ifndef __SDCC_mcs51 /* Nor do that copy and the readings of a refresh. */
    answer = "\x84";
    CHECK(sensor_set_mode_state(&sensor, 4u) == REGSMITH_E_CODE);
    OK(sensor_set_mode_state(&sensor, SENSOR_MODE_STATE_ONCE));
    OK(sensor_flush(&sensor));
    SENT("03<1 0349 ");
#endif
    OK(sensor_send_soft_reset(&sensor.port));
    SENT("e0b6 ");
    CHECK(sensor_is_pending(&sensor));
}

void play(void)
{
    OK(sensor_open_i2c(&port, &i2c, SENSOR_I2C_ADDRESS));
    constants();
    signs_stay_in_their_field_and_are_not_lost();
    wide_fields_round_trip();
    nothing_is_truncated();
    gaps_are_errors_and_aliases_decode();
    quantities_round_to_the_nearest_code();
    a_modify_acknowledges_and_starts_nothing();
    flags_and_fillers_follow_the_bus();
    the_page_is_unknown_at_first_and_after_an_error();
    a_shadow_starts_from_the_reset_values();
    rules_and_variants_refuse_and_change_nothing();
    a_setting_is_sent_again_and_a_trigger_is_not();
    the_shadow_learns_of_what_is_sent_past_it();
    say("checks: ", checks);
}
