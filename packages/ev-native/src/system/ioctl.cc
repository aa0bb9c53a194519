// Any request to any driver.
#include <sys/ioctl.h>

#include "system/guarded_copy.h"

namespace {

// A result may have its highest bit set, and is then no error.
double resultOf(int result) { return result == -1 ? -errno : static_cast<double>(static_cast<uint32_t>(result)); }

double ioctlWithBytes(Thread&, int fd, uint32_t request, Bytes bytes) {
  return withGuardedCopy(bytes, [&](char* copy) { return resultOf(ioctl(fd, request, copy)); });
}

double ioctlWithInteger(Thread&, int fd, uint32_t request, double integer) {
  if (!(integer >= INT32_MIN && integer <= UINT32_MAX)) return -EINVAL;
  return resultOf(ioctl(fd, request, static_cast<long>(integer)));
}

// Whether this process has memory at the address.
bool isMapped(Thread&, uint32_t address) {
  const uintptr_t page = sysconf(_SC_PAGESIZE);
  unsigned char resident;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return mincore(reinterpret_cast<void*>(address / page * page), 1, &resident) == 0 || errno != ENOMEM;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<ioctlWithBytes>("ioctlWithBytes");
  exports.function<ioctlWithInteger>("ioctlWithInteger");
  exports.function<isMapped>("isMapped");
});
