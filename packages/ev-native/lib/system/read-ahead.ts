// The layer above keeps bytes that it has taken from a descriptor and not delivered. Dropping input must drop those too.
let listener: ((fd: number) => void) | undefined

/** Names the function that forgets the bytes read ahead of a descriptor. */
export function onInputDropped(forget: (fd: number) => void): void {
  listener = forget
}

export function dropReadAhead(fd: number): void {
  listener?.(fd)
}
