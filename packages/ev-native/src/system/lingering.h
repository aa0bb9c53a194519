// The last close of a serial port waits up to 30 s for its output to leave, even if the port is non-blocking. Every
// `open` of the port waits with it, and so does the end of the process.
//
// So a port that has been closed lingers: a thread keeps a duplicate of it, and closes that once the output has left.
// Until then the port can be opened at once. Output that does not move for 30 s is dropped.
#pragma once

#include <sys/types.h>

// The device number of a serial port. 0 for anything else, such as a pty or a port that has been hung up.
dev_t serialDevice(int fd);

// Whether the device is a USB adapter with a UART and a buffer of its own, a `ttyUSB`.
bool isUsbAdapter(dev_t device);

// How many bytes a terminal has yet to send, or a negated errno.
int unsentBytes(int fd);

// If `fd` is a serial port, sees to it that output which is held back will not hold up the end of the process.
void notePort(int fd);

// To be called before `fd` is closed. Returns a duplicate for `lingerOn` if it is a serial port, and otherwise -1.
int keepPort(int fd);

// Takes over a descriptor from `keepPort`, once the original has been closed. Does nothing with -1.
void lingerOn(int kept);

// Waits until a device that lingers has been closed, or its output is held back. Not for a thread of Node's.
void awaitLingering(dev_t device);

// Ends the lingering of a device that is open again, which frees its lock. Not for a thread of Node's.
void endLingering(dev_t device);
