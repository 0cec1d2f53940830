/* Runs play() under ucsim, which is told to listen at the last byte of external RAM. */
void play(void);

static volatile __xdata __at(0xFFFF) char simulator;

void give(char letter)
{
    simulator = 'w';
    simulator = letter;
}

int main(void)
{
    play();
    simulator = 's';
    return 0;
}
