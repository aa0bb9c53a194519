// Holds what the entry points export at run time against the pinned declarations.

function descriptorOf(object, key) {
  return object && (Object.getOwnPropertyDescriptor(object, key) ?? descriptorOf(Object.getPrototypeOf(object), key))
}

function hasMember(Class, instance, { modifier, kind, name }) {
  if (kind === 'new' || modifier === 'abstract') return true
  const key = name.startsWith('[') ? Symbol[name.slice('[Symbol.'.length, -1)] : name
  const found = descriptorOf(modifier === 'static' ? Class : (instance ?? Class.prototype), key)
  if (!found) return false
  if (kind === 'method') return typeof found.value === 'function'
  const [readable, writable] = [Boolean(found.get) || 'value' in found, Boolean(found.set ?? found.writable)]
  return { get: readable, readonly: readable, set: writable, field: readable && writable }[kind]
}

function lostOfClass(declaration, exported, instances, classes) {
  const { name, modifier, base, line } = declaration
  const instance = instances[name]
  const Class = modifier === 'type' ? instance.constructor : exported
  if (!Class?.prototype || (base && !(Class.prototype instanceof classes[base]))) return [line]
  const lost = []
  for (let level = declaration; level; level = level.parent) {
    // A field shows only on an instance, so an inherited one is left to the class that declares it.
    const members = level.members.filter(({ kind }) => level === declaration || kind !== 'field')
    lost.push(...members.filter((member) => !hasMember(Class, instance, member)))
  }
  return lost.map((member) => `${name}: ${member.line}`)
}

/**
 * Returns the pinned lines that do not hold. `modules` has each entry's exports by its specifier, and `instances`
 * an object of each class that has fields or is exported as a type only.
 */
export function lostValues(entries, modules, instances) {
  const classes = Object.assign({}, ...Object.values(modules))
  return entries.flatMap(({ specifier, declarations }) =>
    declarations
      .flatMap((declaration) => {
        const { kind, name, type, line } = declaration
        const exported = modules[specifier][name]
        if (kind === 'class') return lostOfClass(declaration, exported, instances, classes)
        if (kind === 'const') return exported === Number(type) ? [] : [line]
        if (kind === 'function' || kind === 'object') return exported && typeof exported === kind ? [] : [line]
        return []
      })
      .map((line) => `${specifier}: ${line}`),
  )
}
