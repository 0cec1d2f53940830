/* Plays a script on one header, and prints what player.rs prints. It uses no library, so that every
 * compiler can build it. CHIP(name) and the HAS_ macros come before it, and the chip's cases after. */

#ifdef __cplusplus
extern "C" {
#endif
int take(void); /* The script's next byte, or -1. */
void give(char letter);
void play(void);
#ifdef __cplusplus
}
#endif

static void play_own(void);
static void show_controls(void);

static struct {
    int letter;
    unsigned target, element, count;
    uint64_t value;
    uint8_t further[300];
} step;

static CHIP(t) chip;
static CHIP(port_t) direct;
static CHIP(controls_t) draft;
static regsmith_result_t result;
static uint32_t noise;
static uint8_t fuse; /* The transactions until one fails, that one included; 0 for never. */
#if HAS_READINGS
static CHIP(readings_t) readings;
static void show_readings(void);
#endif

static void word(const char *text)
{
    give(' ');
    while (*text != '\0') {
        give(*text++);
    }
}

static void digit(unsigned nibble)
{
    give("0123456789abcdef"[nibble & 15u]);
}

static void digits(uint64_t bits)
{
    if (bits > 15u) {
        digits(bits >> 4);
    }
    digit((unsigned)bits);
}

static void number(uint64_t bits)
{
    give(' ');
    digits(bits);
}

static void dump(const uint8_t *bytes, size_t size)
{
    word("=");
    for (size_t i = 0u; i < size; i++) {
        digit((unsigned)bytes[i] >> 4);
        digit(bytes[i]);
    }
}

/* What a getter that can fail gave. An unlisted code is no failure of the step. */
void decoded(uint64_t bits)
{
    if (result == REGSMITH_E_CODE) {
        word("unlisted");
        result = REGSMITH_OK;
    }
    if (result == REGSMITH_OK) {
        number(bits);
    }
}

void stage(void)
{
    if (result == REGSMITH_OK) {
        result = CHIP(stage)(&chip, &draft);
    }
}

uint64_t mask(void)
{
    uint64_t bits = 0u;
    for (unsigned i = 8u; i > 0u; i--) {
        bits = bits << 8 | step.further[i - 1u];
    }
    return bits;
}

#ifdef REGSMITH_REAL
/* Scripts have conversions only for targets where these two have one size. */
static union {
    uint64_t bits;
    regsmith_real_t real;
} pun;

static regsmith_real_t quantity(void)
{
    pun.bits = step.value;
    return pun.real;
}

static void show_quantity(regsmith_real_t real)
{
    pun.real = real;
    number(pun.bits);
}
#endif

/* Prints each transaction, and answers with noise. */
static int on_i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    word("[");
    number(address);
    dump(out, out_size);
    number(in_size);
    word("]");
    if (context != &noise || (fuse != 0u && --fuse == 0u)) {
        return -5;
    }
    for (size_t i = 0u; i < in_size; i++) {
        noise = noise * 1664525u + 1013904223u;
        in[i] = (uint8_t)(noise >> 24);
    }
    return 0;
}

#if HAS_SPI
static int on_spi(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    return on_i2c(context, 0u, out, out_size, in, in_size);
}
#endif

#if HAS_VARIANTS
#define VARIANT , step.target
#else
#define VARIANT
#endif

static void open_chip(void)
{
#if HAS_I2C
    static const regsmith_i2c_t i2c = {on_i2c, &noise};
    if (step.element != 0u) {
        result = CHIP(open_i2c)(&direct, &i2c, step.element VARIANT);
    }
#endif
#if HAS_SPI
    static const regsmith_spi_t spi = {on_spi, &noise};
    if (step.element == 0u) {
        result = CHIP(open_spi)(&direct, &spi VARIANT);
    }
#endif
    for (size_t i = 0u; i < sizeof draft.bytes; i++) {
        draft.bytes[i] = step.further[i];
    }
    CHIP(init_from)(&chip, &direct, &draft);
    noise = (uint32_t)step.value;
    fuse = 0u;
}

static void play_step(void)
{
    CHIP(draft)(&chip, &draft);
    switch (step.letter) {
    case 'o':
        open_chip();
        break;
    case '!':
        fuse = (uint8_t)(step.value + 1u);
        break;
    case 'f':
        result = CHIP(flush)(&chip);
        break;
    case 'R':
        result = CHIP(restore)(&chip);
        break;
    case 'a':
        CHIP(assume_reset)(&chip);
        break;
#if HAS_REFRESH
    case 'v':
        result = CHIP(refresh)(&chip);
        break;
#endif
#if HAS_LOAD
    case 'l':
        result = CHIP(load)(&chip, &readings);
        if (result == REGSMITH_OK) {
            dump(readings.bytes, sizeof readings.bytes);
        }
        break;
#endif
#if HAS_READINGS
    case 'A':
        result = CHIP(read_all)(&chip.port, &readings);
        if (result == REGSMITH_OK) {
            show_readings();
        }
        break;
#endif
    case '?':
        show_controls();
        break;
    default:
        play_own();
    }
}

static uint64_t take_number(unsigned size)
{
    uint64_t bits = 0u;
    for (unsigned i = 0u; i < size; i++) {
        bits |= (uint64_t)take() << (8u * i);
    }
    return bits;
}

void play(void)
{
    static const char *const results[] = {"ok", "bus", "dropped", "code", "variant", "rule", "argument", "check", "view"};
    while ((step.letter = take()) >= 0) {
        step.target = (unsigned)take_number(2u);
        step.element = (unsigned)take_number(2u);
        step.value = take_number(8u);
        step.count = (unsigned)take_number(2u);
        for (unsigned i = 0u; i < step.count && i < sizeof step.further; i++) {
            step.further[i] = (uint8_t)take();
        }
        give((char)step.letter);
        result = REGSMITH_OK;
        play_step();
        word(results[result]);
        number(CHIP(is_pending)(&chip));
        CHIP(draft)(&chip, &draft);
        dump(draft.bytes, sizeof draft.bytes);
        give('\n');
    }
}
