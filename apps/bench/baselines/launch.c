// launch TIMES COMMAND...: the median CPU time of a whole process, from its exec to its exit, in milliseconds.
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "measure.h"

extern char** environ;

static double milliseconds(struct timeval time) { return time.tv_sec * 1e3 + time.tv_usec / 1e3; }

int main(int argc, char** argv) {
  require(argc > 2, "arguments");
  int times = atoi(argv[1]);
  double* cpu = calloc(times, sizeof *cpu);
  for (int i = 0; i < times; ++i) {
    pid_t pid;
    int status;
    struct rusage usage;
    require(posix_spawn(&pid, argv[2], NULL, NULL, argv + 2, environ) == 0, "spawn");
    require(wait4(pid, &status, 0, &usage) == pid && status == 0, "the command failed");
    cpu[i] = milliseconds(usage.ru_utime) + milliseconds(usage.ru_stime);
  }
  qsort(cpu, times, sizeof *cpu, ascending);
  printf("{\"cpu\": %f}\n", cpu[times / 2]);
}
