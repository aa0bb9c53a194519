/* What the compiler's headers call for, and glibc 2.28 or GLIBCXX_3.4.25 lacks. See old-systems.js.
 * It includes none of those headers, whose declarations differ from one release to the next. */
#pragma GCC visibility push(default)
void abort(void) __attribute__((noreturn));
int __fxstat64(int version, int fd, void* status);
int __xstat64(int version, const char* path, void* status);
int __lxstat64(int version, const char* path, void* status);
int __fxstatat64(int version, int folder, const char* path, void* status, int flags);
#pragma GCC visibility pop

#pragma GCC visibility push(hidden)

/* Before glibc 2.33, these were inline calls that named the layout of `struct stat`. */
#ifdef __x86_64__
#define STAT_VERSION 1
#else
#define STAT_VERSION 0
#endif

int fstat64(int fd, void* status) { return __fxstat64(STAT_VERSION, fd, status); }
int stat64(const char* path, void* status) { return __xstat64(STAT_VERSION, path, status); }
int lstat64(const char* path, void* status) { return __lxstat64(STAT_VERSION, path, status); }
int fstatat64(int folder, const char* path, void* status, int flags) {
  return __fxstatat64(STAT_VERSION, folder, path, status, flags);
}

/* With 64 bits, the calls without the suffix are the same ones. A libev built on a later glibc has them. */
int fstat(int, void*) __attribute__((alias("fstat64")));
int stat(const char*, void*) __attribute__((alias("stat64")));
int lstat(const char*, void*) __attribute__((alias("lstat64")));

/* A process of Node always has several threads. */
char __libc_single_threaded = 0;

/* std::__throw_bad_array_new_length(). Nothing in the addon could catch it. */
void _ZSt28__throw_bad_array_new_lengthv(void) { abort(); }

/* std::_Sp_make_shared_tag::_S_eq(const type_info&), which recognises the tag of code that GCC 8 or older compiled. */
_Bool _ZNSt19_Sp_make_shared_tag5_S_eqERKSt9type_info(const void* type) {
  (void)type;
  return 0;
}

#pragma GCC visibility pop
