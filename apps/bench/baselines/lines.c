// lines COUNT BYTES: takes that many lines of that size from its standard input with getline.
#define _GNU_SOURCE
#include "measure.h"

int main(int argc, char** argv) {
  require(argc == 3, "arguments");
  static char buffer[65536];
  setvbuf(stdin, buffer, _IOFBF, sizeof buffer);
  long count = 0, bytes = atol(argv[2]);
  char* line = NULL;
  size_t room = 0;
  double began = microseconds(CLOCK_PROCESS_CPUTIME_ID);
  for (ssize_t size; (size = getline(&line, &room, stdin)) >= 0; ++count) require(size == bytes, "a line differs");
  require(count == atol(argv[1]), "the count differs");
  printf("{\"cpu\": %f}\n", (microseconds(CLOCK_PROCESS_CPUTIME_ID) - began) / count);
}
