// Tells an open file from a later opening of the same path, which fstat cannot. The mark is the signal for O_ASYNC:
// it belongs to the opening, starts as 0, and 0 stands for SIGIO. So setting it to SIGIO changes nothing that matters.
#include <fcntl.h>

#include <csignal>

#include "system/binding.h"

namespace {

// Where the kernel will not say, the file counts as marked.
bool isMarked(Thread&, int fd) { return fcntl(fd, F_GETSIG) != 0; }

bool markOpenFile(Thread& thread, int fd) { return isMarked(thread, fd) || fcntl(fd, F_SETSIG, SIGIO) == 0; }

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<isMarked>("isMarked");
  exports.function<markOpenFile>("markOpenFile");
});
