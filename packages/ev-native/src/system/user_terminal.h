// The user's terminal is the one that controls this process. As the process ends, Node puts it back as it was, but
// only if it is one of the standard descriptors. This does the same where the program reached it in another way, such
// as /dev/tty.
#pragma once

struct termios2;

// To be called before `fd` is set to `next`. It does nothing for any terminal but the user's.
void rememberUserTerminal(int fd, const termios2& next);

// To be called when a signal has been given back the handler that a watcher had displaced.
void guardUserTerminal(int signum);
