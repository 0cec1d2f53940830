/* Makes calls on generated C. ../player.rs has the protocol, and ../c.rs writes the files that include this. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long next(void)
{
    long number;
    fflush(stdout);
    if (scanf("%ld", &number) != 1) {
        exit(0);
    }
    return number;
}

/* Has the test make one transaction, in which `idle` bytes of the answer pass before `in`. */
static int exchange(const uint8_t *out, size_t out_size, size_t filler, size_t idle, uint8_t *in, size_t in_size)
{
    for (size_t i = 0; i < out_size + filler; i++) {
        printf(" %d", i < out_size ? out[i] : 0);
    }
    printf("\n");
    bool failed = next() != 0;
    for (size_t i = 0; i < idle && !failed; i++) {
        next();
    }
    /* A failed transaction may leave anything in its buffer. */
    for (size_t i = 0; i < in_size; i++) {
        in[i] = failed ? 0xFF : (uint8_t)next();
    }
    return failed;
}

static int on_i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    printf("i2c %d %lu", address, (unsigned long)in_size);
    return exchange(out, out_size, 0, 0, in, in_size);
}

static int on_spi(void *context, const uint8_t *out, size_t out_size, uint8_t *in, size_t in_size)
{
    (void)context;
    printf("spi");
    return exchange(out, out_size, in_size, out_size, in, in_size);
}

static int on_duplex(void *context, const uint8_t *out, uint8_t *in, size_t size)
{
    (void)context;
    printf("spi");
    return exchange(out, size, 0, 0, in, size);
}

static int on_write(void *context, uint32_t address, const uint8_t *bytes, size_t size)
{
    (void)context;
    printf("WRITE %lu 0", (unsigned long)address);
    return exchange(bytes, size, 0, 0, NULL, 0);
}

static int on_read(void *context, uint32_t address, uint8_t *bytes, size_t size)
{
    (void)context;
    printf("READ %lu %lu", (unsigned long)address, (unsigned long)size);
    return exchange(NULL, 0, 0, 0, bytes, size);
}

static int on_command(void *context, uint32_t opcode, const uint8_t *input, size_t input_size, uint8_t *output, size_t output_size)
{
    (void)context;
    printf("COMMAND %lu %lu", (unsigned long)opcode, (unsigned long)output_size);
    return exchange(input, input_size, 0, 0, output, output_size);
}

static void on_wait(void *context, uint32_t microseconds)
{
    (void)context;
    printf("wait %lu\n", (unsigned long)microseconds);
}

/* Ends the call, which is a case of a switch, if this part of it fails. */
#define TRY(part) \
    if ((result = (part)) != REGSMITH_OK) break

/* Prints what a getter that can fail gives. An unlisted code is a value too. */
#define FETCH(getter, show) \
    result = (getter); \
    if (result != REGSMITH_OK && result != REGSMITH_E_CODE) break; \
    show; \
    result = REGSMITH_OK

/* avr-libc prints no 64-bit numbers. */
static void show(const char *before, uint64_t number)
{
    char digits[21] = {0}, *first = digits + 20;
    do {
        *--first = (char)('0' + number % 10);
    } while ((number /= 10) != 0);
    printf("value %s%s\n", before, first);
}

static void show_signed(int64_t number)
{
    show(number < 0 ? "-" : "", number < 0 ? -(uint64_t)number : (uint64_t)number);
}

#define SHOW(number) show(result ? "unlisted " : "", (uint64_t)(number))
#define SHOW_BYTES(bytes) for (size_t i = 0; i < sizeof(bytes); i++) SHOW((bytes)[i])

/* Fills a variable as a used stack would, since no sanitizer here sees a read of unset memory. */
#define SPOIL(variable) memset(&(variable), 0xA5, sizeof(variable))

static void done(regsmith_result_t result)
{
    static const char *const words[] = {
        [REGSMITH_OK] = "ok",       [REGSMITH_E_BUS] = "bus",   [REGSMITH_E_DROPPED] = "dropped",
        [REGSMITH_E_CODE] = "code", [REGSMITH_E_RULE] = "rule", [REGSMITH_E_VARIANT] = "variant",
        [REGSMITH_E_ARGUMENT] = "length", [REGSMITH_E_CHECK] = "check",
        [8] = "view", [9] = "unexpected", [10] = "timeout", /* Not every header defines these. */
    };
    printf("done %s\n", words[result]);
}
