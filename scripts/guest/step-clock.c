// For each line "DELAY STEP" of its input: waits DELAY seconds, moves the wall clock by STEP seconds, and prints a
// byte. `date -s` cannot move the clock by an exact amount, and takes long to start.
#include <math.h>
#include <stdio.h>
#include <sys/timex.h>
#include <unistd.h>

int main(void) {
  double delay, step;
  while (scanf("%lf %lf", &delay, &step) == 2) {
    usleep(delay * 1e6);
    struct timex change = {.modes = ADJ_SETOFFSET, .time = {floor(step), (step - floor(step)) * 1e6}};
    if (adjtimex(&change) < 0 || write(STDOUT_FILENO, "\n", 1) < 0) {
      perror("step-clock");
      return 1;
    }
  }
  return 0;
}
