module.exports = ({ external, out }) => ({
  mode: 'production',
  target: 'node',
  entry: './imported.mjs',
  output: { path: __dirname, filename: out },
  ...(external && { externals: /^@node-libev\/ev-native/, externalsType: 'commonjs' }),
})
