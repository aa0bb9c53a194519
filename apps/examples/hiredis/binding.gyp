{
  'targets': [{
    'target_name': 'redis',
    'sources': ['redis.c'],
    'include_dirs': ['<!(node -p "path.join(require.resolve(\'@node-libev/ev-native/package.json\'), \'../include\')")'],
    # libev's macros need this.
    'cflags': ['-fno-strict-aliasing'],
    # There is no -lev: node_ev.h defines its functions.
    'libraries': ['-lhiredis'],
  }],
}
