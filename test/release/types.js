// Writes a program that uses every pinned declaration, for `tsc` to judge. It makes calls and assignments, because
// comparing the types of two functions would overlook a dropped parameter, a narrowed method and every setter.
import { itemsOf } from './pin.js'

const PRELUDE = `
import type { ChildProcess } from 'node:child_process'
import type { PathLike, Stats } from 'node:fs'
import type { Socket } from 'node:net'
import type { Readable, Writable } from 'node:stream'
import type { Observable, OperatorFunction, SchedulerLike } from 'rxjs'
declare function some<T>(): T
type Keys<T> = T extends readonly unknown[] ? never : T extends object ? keyof T : never
// A type whose fields are all optional refuses an object that has none of them, which reveals a dropped option.
type EachOption<T> = T | ({} extends T ? { [K in keyof T]-?: Pick<T, K> }[keyof T] : never)
`

const TYPES = ['input', 'output', 'exact']

const parametersOf = (generics) => itemsOf(generics).map((item) => item.match(/\w+/)[0])
const namesOf = (generics) => generics && `<${parametersOf(generics)}>`
const fits = (from, to) => `some<${from}>() satisfies ${to};`
const within = (generics, code) => `void function ${generics}() { ${code} };`

function argumentOf({ type, optional, spread }) {
  return `${spread ? '...' : ''}some<${optional ? `(${type}) | undefined` : type}>()`
}

/** One list for each number of arguments that the signature takes. */
function argumentLists(parameters) {
  const least = parameters.findLastIndex(({ optional }) => !optional) + 1
  const all = parameters.map(argumentOf)
  return Array.from({ length: all.length - least + 1 }, (_, more) => `(${all.slice(0, least + more).join(', ')})`)
}

function calls(callee, { generics, parameters, type }) {
  const result = type === 'void' ? '' : ` satisfies ${type}`
  const callees = new Set([callee, callee + namesOf(generics)])
  const all = [...callees].flatMap((name) => argumentLists(parameters).map((list) => `${name}${list}${result};`))
  const oneByOne = parameters.map((parameter) =>
    /Options$|^Limit$|^\{/.test(parameter.type) ? { type: `EachOption<${parameter.type}>` } : parameter,
  )
  return within(generics, `${all.join(' ')} ${callee}(${oneByOne.map(argumentOf)});`)
}

function constructions(owner, value, { parameters }) {
  const type = value + namesOf(owner.generics)
  if (owner.modifier !== 'abstract') return calls(`new ${type}`, { generics: '', parameters, type: 'This' })
  const subclass = (list) =>
    `class extends ${type} { constructor() { super${list} } get kind() { return some<Kind>() } }`
  return argumentLists(parameters)
    .map((list) => `void ${subclass(list)};`)
    .join(' ')
}

function useOfMember(owner, value, member) {
  const { modifier, kind, name, type } = member
  if (owner.modifier === 'type' && (kind === 'new' || modifier === 'static')) return ''
  if (kind === 'new') return constructions(owner, value, member)
  const place = `${modifier === 'static' ? value : 'some<This>()'}${name.startsWith('[') ? '' : '.'}${name}`
  if (kind === 'method') return calls(place, member)
  const [get, set] = [`${place} satisfies ${type};`, `${place} = some<${type}>();`]
  return { get, set, readonly: get, field: get + set }[kind]
}

function* usesOfClass(owner, value) {
  const { name, generics, base, line } = owner
  if (base) yield [line, fits(value, base)]
  if (itemsOf(generics).every((item) => item.includes(' = '))) yield [line, `some<${value}>();`]
  yield [line, `void function ${generics}() { type This = ${value}${namesOf(generics)};`]
  // An inherited member is used through each subclass, with the type arguments that the subclass gives.
  let depth = 0
  const overridden = new Set()
  const keyOf = ({ kind, name }) => `${kind} ${name}`
  for (let level = owner; level; level = level.parent, depth++) {
    for (const member of level.members.filter((member) => !overridden.has(keyOf(member)))) {
      yield [`${name}: ${member.line}`, useOfMember(owner, value, member).replaceAll(/\bthis\b(?!:)/g, 'This')]
    }
    for (const member of level.members) overridden.add(keyOf(member))
    const given = itemsOf(level.baseArguments)
    const aliases = parametersOf(level.parent?.generics ?? '')
      .map((parameter, index) => (parameter === given[index] ? '' : `type ${parameter} = ${given[index]};`))
      .join(' ')
    yield [line, `{ ${aliases}`]
  }
  yield [line, `${'}'.repeat(depth)} };`]
}

function useOfType({ kind, name, generics }, value) {
  const [then, now] = [name, value].map((type) => type + namesOf(generics))
  const directions = [kind === 'output' ? '' : fits(then, now), kind === 'input' ? '' : fits(now, then)]
  // The keys of a type that depends on a parameter are not known until it has an argument.
  const settled = generics && `<${itemsOf(generics).map(() => 'never')}>`
  return within(generics, directions.join(' ')) + fits(`Keys<${name}${settled}>`, `Keys<${value}${settled}>`)
}

function* usesOf(declaration, value) {
  const { kind, line, type } = declaration
  if (kind === 'class') yield* usesOfClass(declaration, value)
  else if (kind === 'function') yield [line, calls(value, declaration)]
  else if (TYPES.includes(kind)) yield [line, useOfType(declaration, value)]
  else yield [line, `${value} satisfies ${type};`]
}

function aliasOf({ kind, name, generics, type }, module) {
  return `type ${name}${generics} = ${kind === 'class' ? `${module}.${name}${namesOf(generics)}` : type};`
}

/** Returns the program's lines, each as `{ pinned, code }`, where `pinned` says what the code stands for. */
export function programOf(entries) {
  const lines = PRELUDE.split('\n').map((code) => ({ pinned: 'the prelude', code }))
  // Any entry may mention a type. Where two have the same name, an entry means its own, or else the higher layer's.
  const shared = new Map()
  for (const [index, { specifier, declarations }] of entries.entries()) {
    const module = `entry${index}`
    const add = (line, code) => lines.push({ pinned: `${specifier}: ${line}`, code })
    const types = declarations.filter(({ kind }) => kind === 'class' || TYPES.includes(kind))
    add('its types', `import * as ${module} from '${specifier}'`)
    for (const type of types)
      shared.set(type.name, { pinned: `${specifier}: ${type.line}`, code: aliasOf(type, module) })
    add('its types', '{')
    for (const type of types) add(type.line, aliasOf(type, module))
    for (const declaration of declarations) {
      for (const [line, code] of usesOf(declaration, `${module}.${declaration.name}`)) add(line, code)
    }
    add('its types', '}')
  }
  return [...lines, ...shared.values()]
}
