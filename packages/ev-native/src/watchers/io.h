#pragma once

class Loop;

// Stops the loop's watchers on `fd`, and gives each an EV_ERROR event.
void failWatchers(Loop& loop, int fd);
