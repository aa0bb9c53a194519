{
  'targets': [{
    'target_name': 'ev',
    'sources': ['<!@(ls src/*.cc src/*/*.cc src/*/*/*.cc)'],
    'sources!': ['src/launcher.cc'],
    'include_dirs': ['src', '<!(node -p "require(\'node-addon-api\').include_dir")', '<!(node scripts/libev.js include .)'],
    'defines': ['NAPI_VERSION=8', 'NAPI_DISABLE_CPP_EXCEPTIONS'],
    'cflags_cc': ['-Wall', '-Wextra', '-fvisibility=hidden', '-flto', '-fno-plt', '-includeprelude.h'],
    # gyp has no precompiled headers on Linux, so this borrows the variables of its makefile. A compiler that cannot use
    # the result reads src/prelude.h instead.
    'actions': [{
      'action_name': 'prelude',
      'inputs': ['src/prelude.h'],
      'outputs': ['build/prelude.h.gch'],
      'action': ['sh', '-c', 'cd build && $(CXX.target) $(DEFS_$(BUILDTYPE)) $(INCS_$(BUILDTYPE)) '
        '$(CFLAGS_$(BUILDTYPE)) $(filter-out -include%,$(CFLAGS_CC_$(BUILDTYPE))) $(CXXFLAGS) -x c++-header ../src/prelude.h -o prelude.h.gch'],
    }],
    'cflags!': ['-Wno-unused-parameter'],
    'libraries': ['<!(node scripts/libev.js archive build)'],
    'ldflags': [
      '-flto=auto',
      # Hiding libev's symbols is what lets Debian's archive, built as PIE, link into a shared object.
      '-Wl,--exclude-libs,ALL',
      '-Wl,--version-script=../src/exports.map',
      # A worker's exit must not unload code that other threads and libuv's close callbacks still need.
      '-Wl,-z,nodelete',
      # Each of these is defined in src/core/wrapped.cc.
      '-Wl,--wrap=stderr,--wrap=clock_gettime,--wrap=gettimeofday,--wrap=nanosleep',
      '-Wl,--wrap=epoll_create1,--wrap=epoll_ctl,--wrap=epoll_wait,--wrap=poll,--wrap=select',
    ],
  }, {
    'target_name': 'ev-launcher',
    'type': 'executable',
    'sources': ['src/launcher.cc'],
    'cflags_cc': ['-Wall', '-Wextra'],
    # It starts faster without libstdc++.
    'ldflags': ['-Wl,--as-needed', '-s'],
  }],
}
