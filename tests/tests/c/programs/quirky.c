/* Drives tests/specs/quirky.yaml, and ends with the number of the first line that does not hold. */

#include "quirky.h"

static char seen[400];
static unsigned length;
static uint8_t cells[256];
static int failed;

static void note(char letter)
{
    seen[length++] = letter;
}

/* Notes the bytes that are sent, with `?` behind them if any are read. */
static int on_spi(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    for (size_t i = 0u; i < out_size; i++) {
        note("0123456789ABCDEF"[out[i] >> 4]);
        note("0123456789ABCDEF"[out[i] & 15]);
    }
    for (size_t i = 0u; i < in_size; i++) {
        in[i] = cells[(out[0] & 0x7Fu) + i];
    }
    note(in_size != 0u ? '?' : ' ');
    return 0;
}

static int on_i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    return address != 0x30 || on_spi(context, out, out_size, in, in_size);
}

/* Notes a dot for each millisecond. */
static void on_wait(void *context, uint32_t microseconds)
{
    (void)context;
    for (; microseconds >= 1000u; microseconds -= 1000u) {
        note('.');
    }
}

static bool saw(const char *expected)
{
    unsigned i = 0u, end = length;
    length = 0u;
    while (i < end && seen[i] == expected[i]) {
        i++;
    }
    return i == end && expected[i] == '\0';
}

static void check(bool holds, int line)
{
    failed = failed != 0 || holds ? failed : line;
}

#define CHECK(holds) check(holds, __LINE__)
#define SENDS(call, bytes) CHECK((call) == REGSMITH_OK && saw(bytes))

static const regsmith_i2c_t i2c = {on_i2c, NULL};
static const regsmith_spi_t spi = {on_spi, NULL};
static const regsmith_delay_t delay = {on_wait, NULL};

static void values(void)
{
    uint8_t bits = 0u, number = 0u;
    int32_t whole = 0;
    CHECK(quirky_hours_set_hour_24(&bits, 23u) == REGSMITH_OK && bits == 0x23);
    CHECK(quirky_hours_get_hour_24(0x19, &number) == REGSMITH_OK && number == 19);
    CHECK(quirky_hours_get_hour_24(0x1A, &number) == REGSMITH_E_CODE && number == 0x1A);
    CHECK(quirky_trim_set_level(&bits, 5u) == REGSMITH_OK && quirky_trim_set_drift(&bits, -3) == REGSMITH_OK);
    CHECK(bits == 0xF3 && quirky_trim_get_level(bits) == 5 && quirky_trim_get_drift(bits) == -3);
    CHECK(quirky_trim_set_drift(&bits, -16) == REGSMITH_E_CODE && quirky_trim_get_drift(0x10) == 0);
    CHECK(quirky_rail_set_output(&bits, 25u) == REGSMITH_E_CODE);
    CHECK(quirky_control_get_standard(0xC0) == 3 && QUIRKY_STANDARD_EUROPE == 0 && QUIRKY_FLAGS_Idle == 3);
    CHECK(quirky_pins_set_pin(&bits, 2u, 2u) == REGSMITH_OK && bits == 0xE3);
    CHECK(quirky_pins_get_pin(bits, 2u, &number) == REGSMITH_OK && number == 2);
    CHECK(quirky_pins_get_pin(bits, 3u, &number) == REGSMITH_E_ARGUMENT);
    CHECK(quirky_output_from_millivolts(2749, &number) == REGSMITH_OK && number == 33);
    CHECK(quirky_output_from_millivolts(2400, &number) == REGSMITH_E_CODE);
    CHECK(quirky_output_to_millivolts(28u, &whole) == REGSMITH_E_CODE);
    CHECK(quirky_code_of_output(REGSMITH_REAL(2.749), &number) == REGSMITH_OK && number == 33);
    CHECK(quirky_code_of_output(REGSMITH_REAL(2.8), &number) == REGSMITH_OK && number == 36);
    CHECK(quirky_code_of_output(REGSMITH_REAL(2.4), &number) == REGSMITH_E_CODE);
    CHECK(quirky_x_to_micro_g(-8192, QUIRKY_FULL_SCALE_G4, &whole) == REGSMITH_OK && whole == -1000000);
    CHECK(quirky_x_to_micro_g(1, QUIRKY_FULL_SCALE_G8, &whole) == REGSMITH_E_CODE);
}

static void direct(void)
{
    static const uint8_t three[] = {1, 2, 3};
    uint8_t room[3];
    quirky_port_t port;
    SENDS(quirky_open_i2c(&port, &i2c, QUIRKY_I2C_ADDRESS, &delay), "");
    SENDS(quirky_write_rail(&port, 3), "0A5A 0B03 ");
    SENDS(quirky_write_control(&port, 1), "0001 ..");
    SENDS(quirky_modify_flags(&port, 0x08, 0x08), "06?060B ");
    SENDS(quirky_write_store(&port, 6u, three, 3u), "460102 4803 ");
    SENDS(quirky_read_store(&port, 15u, room, 3u), "4F?50?");
    SENDS(quirky_write_high_gain(&port, 7), "A107 ");
    SENDS(quirky_open_spi(&port, &spi, &delay), "");
    cells[0x20] = 0x02;
    SENDS(quirky_write_low_gain(&port, 7), "A0?2012 2107 ");
}

static void shadow(void)
{
    quirky_t chip;
    quirky_controls_t start;
    unsigned step = 9u;
    quirky_controls_zero(&start);
    quirky_controls_lay_resets(&start);
    quirky_init(&chip, &i2c, &delay, &start);
    quirky_assume_reset(&chip);
    SENDS(quirky_flush(&chip), "");
    SENDS(quirky_run_retune(&chip, NULL), "06?046C00 ");
    CHECK(quirky_set_fifo_address(&chip, 0u) == REGSMITH_E_VIEW && quirky_set_pm(&chip, false) == REGSMITH_E_VIEW);
    CHECK(quirky_run_start(&chip, &delay, &step) == REGSMITH_E_UNEXPECTED && step == 1u && saw("10?"));
    cells[0x10] = 0x60;
    SENDS(quirky_set_standard(&chip, QUIRKY_STANDARD_NTSC), "");
    CHECK(quirky_run_start(&chip, &delay, &step) == REGSMITH_E_TIMEOUT && step == 3u);
    CHECK(saw("10?06?0041 ..11?.11?.11?.11?") && quirky_get_increment(&chip) == 0x087C);
    cells[0x11] = 1;
    CHECK(quirky_run_start(&chip, &delay, &step) == REGSMITH_OK && step == 0u && !quirky_is_pending(&chip));
    /* The chip has cleared clock_out, phase is left to it, and views follow the other registers. */
    CHECK(saw("10?06?0041 ..11?06?01087C 046C000300 080000 0A5A 0B24 2000 0D0E A100 2100 7002 "));
}

int main(void)
{
    values();
    direct();
    shadow();
    return failed;
}
