// Preloaded. Each load of the addon makes a native environment, with a cleanup hook that stays until the thread ends.
const { dlopen } = process
process.dlopen = function counted(module, file, ...flags) {
  if (file.endsWith('/ev.node')) counted.addons++
  return dlopen(module, file, ...flags)
}
process.dlopen.addons = 0
