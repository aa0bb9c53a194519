// A package manager runs this in its clone when it installs the repository from a git URL, and at its `install` in
// a checkout.

// The build itself calls pnpm, which must not start it again.
if (!process.env.EV_BUILDING) {
  // npm passes on the flags of its own install. With `force`, pnpm would fetch the tools of every platform.
  for (const flag of ['force', 'global', 'omit', 'production', 'dry_run']) delete process.env[`npm_config_${flag}`]
  await import('./build.js')
  await import('./umbrella.js')
}
