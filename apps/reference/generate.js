// generate [--check]: writes docs/api from the declarations of the built packages, or with --check fails if that would
// change it. Either fails if a public name has no comment.
import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { Application, Converter, ReflectionKind } from 'typedoc'
import { entriesOf, packages } from '../../scripts/packages.js'
import { cache, root } from '../../scripts/pnpm.js'

const { values } = parseArgs({ options: { check: { type: 'boolean' } } })
const [manual, work] = [join(root, 'docs/api'), join(cache, 'reference')]

/** The specifier of each public entry point, by the path of its declarations. */
const specifiers = new Map(
  packages.flatMap(({ folder, manifest }) =>
    [...entriesOf(manifest)]
      .filter(([specifier]) => !/\/(common|internal)$/.test(specifier))
      .map(([specifier, entry]) => [join(folder, 'dist/types', `${entry}.d.ts`), specifier]),
  ),
)

rmSync(work, { recursive: true, force: true })
mkdirSync(work, { recursive: true })
const tsconfig = join(work, 'tsconfig.json')
const compilerOptions = { typeRoots: [join(root, 'node_modules/@types')], module: 'preserve' }
const files = [...specifiers.keys()]
writeFileSync(tsconfig, JSON.stringify({ extends: join(root, 'tsconfig.base.json'), compilerOptions, files }))

const out = values.check ? join(work, 'api') : manual
const application = await Application.bootstrapWithPlugins(
  {
    name: 'API reference',
    entryPoints: files,
    tsconfig,
    out,
    plugin: [import.meta.resolve('typedoc-plugin-markdown').slice('file://'.length)].map(decodeURIComponent),
    readme: 'none',
    logLevel: 'Warn',
    skipErrorChecking: true,
    disableSources: true,
    excludeExternals: true,
    externalPattern: ['**/@types/node/**', '**/node_modules/typescript/**', '**/node_modules/rxjs/**'],
    excludeProtected: true,
    validation: false,
    groupOrder: ['Functions', 'Classes', 'Variables', '*'],
    router: 'module',
    flattenOutputFiles: true,
    hidePageHeader: true,
    useCodeBlocks: true,
    expandObjects: true,
    expandParameters: true,
    parametersFormat: 'table',
    propertiesFormat: 'table',
    typeDeclarationFormat: 'table',
  },
  [],
)

application.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return
  const specifier = specifiers.get(context.getSymbolFromReflection(reflection)?.declarations?.[0]?.fileName)
  if (specifier) reflection.name = specifier.slice('@node-libev/'.length)
})

/** The fields of a type that is written in place, such as a result's, are explained where it stands. */
function lacksComment(reflection) {
  const { SomeExport, SomeMember, Reference, Module, Constructor, TypeLiteral } = ReflectionKind
  if (!reflection.kindOf(SomeExport | SomeMember) || reflection.kindOf([Reference, Module, Constructor])) return false
  if (reflection.parent.kindOf(TypeLiteral)) return false
  return ![reflection, reflection.getSignature, ...(reflection.signatures ?? [])].some((part) => part?.hasComment())
}

// A subclass links to its base, and need not repeat it.
application.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
    if (member.inheritedFrom && member.parent.kindOf(ReflectionKind.Class)) project.removeReflection(member)
  }
})

const project = await application.convert()
if (project) {
  for (const reflection of Object.values(project.reflections).filter(lacksComment)) {
    application.logger.error(`${reflection.getFriendlyFullName()} has no comment`)
  }
  await application.generateOutputs(project)
}
if (application.logger.hasErrors()) process.exitCode = 1

if (values.check && spawnSync('diff', ['--recursive', '--unified', manual, out], { stdio: 'inherit' }).status !== 0) {
  console.error('docs/api is out of date: run `npm run reference`.')
  process.exitCode = 1
}
