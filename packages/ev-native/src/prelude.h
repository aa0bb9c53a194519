// Compiled once and put ahead of every file, which makes a build several times as fast. It changes nothing else:
// each file still includes what it uses.
#include <napi.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
