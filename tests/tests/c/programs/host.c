/* Runs play() on stdin and stdout. */
#include <stdio.h>

void play(void);

int take(void)
{
    return getchar();
}

void give(char letter)
{
    putchar(letter);
}

int main(void)
{
    play();
    return 0;
}
