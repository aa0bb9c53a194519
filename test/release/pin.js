// Reads api.txt into a list of entry points, each with its declarations.

/** The index of the first `mark` that no bracket encloses, or the length of `text`. */
function outermost(text, mark) {
  let depth = 0
  for (let index = 0; index < text.length; index++) {
    if (depth === 0 && text.startsWith(mark, index)) return index
    if ('<([{'.includes(text[index])) depth++
    else if ('>)]}'.includes(text[index]) && text[index - 1] !== '=') depth--
  }
  return text.length
}

function cut(text, mark) {
  const at = outermost(text, mark)
  return [text.slice(0, at), text.slice(at + mark.length)]
}

/** The items between a pair of brackets, such as `<A, B>` or `(a: A, b: B)`. */
export function itemsOf(bracketed) {
  const items = []
  for (let rest = bracketed.slice(1, -1); rest; rest = cut(rest, ', ')[1]) items.push(cut(rest, ', ')[0])
  return items
}

function parameterOf(text) {
  const [name, type] = cut(text, ': ')
  return { type, optional: name.endsWith('?'), spread: name.startsWith('...') }
}

const DECLARATION = /^ *(?:(static|abstract|type) )?(\w+) ?(\w+|\[[\w.]+\])?(.*)$/

function declarationOf(line) {
  const [, modifier, kind, name, rest] = line.match(DECLARATION)
  const common = { line: line.trim(), modifier, kind, name }
  if (kind === 'class') {
    const [generics, extended] = cut(rest, ' extends ')
    const [, base, baseArguments] = extended.match(/(\w*)(.*)/)
    return { ...common, generics, base, baseArguments, members: [] }
  }
  if (['const', 'input', 'output', 'exact'].includes(kind)) {
    const [generics, type] = cut(rest, ' = ')
    return { ...common, generics, type }
  }
  const [head, type] = cut(rest, ': ')
  const at = outermost(head, '(')
  return { ...common, generics: head.slice(0, at), parameters: itemsOf(head.slice(at)).map(parameterOf), type }
}

function reexported(entries, line) {
  const [, from, names] = line.match(/^from (\S+): (.*)$/)
  const { declarations } = entries.find(({ specifier }) => specifier === from)
  if (names === '*') return declarations
  return names.split(', ').flatMap((item) => {
    const found = declarations.filter(({ name }) => name === item.replace('type ', ''))
    if (found.length === 0) throw new Error(`${from} has no ${item}`)
    return item.startsWith('type ') ? found.map((declaration) => ({ ...declaration, modifier: 'type' })) : found
  })
}

export function parse(text) {
  const entries = []
  for (const line of text.split('\n').filter((line) => line && !line.startsWith('#'))) {
    const declarations = entries.at(-1)?.declarations
    if (line.startsWith('entry ')) entries.push({ specifier: line.slice('entry '.length), declarations: [] })
    else if (line.startsWith('from ')) declarations.push(...reexported(entries, line))
    else if (line.startsWith(' ')) declarations.at(-1).members.push(declarationOf(line))
    else declarations.push(declarationOf(line))
  }
  const all = entries.flatMap(({ declarations }) => declarations)
  for (const declaration of all.filter(({ base }) => base)) {
    declaration.parent = all.find(({ name }) => name === declaration.base)
  }
  return entries
}
