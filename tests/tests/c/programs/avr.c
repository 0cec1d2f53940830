/* Runs play() under simavr, on a script in flash and the serial port. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>

typedef char int_has_16_bits[sizeof(int) == 2 ? 1 : -1];

void play(void);

static const unsigned char script[] PROGMEM = {
#include "script.inc"
};

int take(void)
{
    static unsigned next;
    return next < sizeof script ? pgm_read_byte(&script[next++]) : -1;
}

/* simavr takes each byte as it is written, so there is nothing to wait for. */
void give(char letter)
{
    UDR0 = letter == '\n' ? ';' : letter;
    if (letter == '\n') {
        UDR0 = '\n';
    }
}

int main(void)
{
    UCSR0B = 1 << TXEN0;
    play();
    /* simavr ends when nothing can wake the part. */
    cli();
    sleep_mode();
    return 0;
}
