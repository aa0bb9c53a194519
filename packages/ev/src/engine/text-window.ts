/** A line that is cut from the text keeps all of it alive, so there is no more of it than pays. */
const WINDOW_BYTES = 2048

/**
 * A stretch of a buffer, decoded in one go. To search and cut a string costs a fraction of what it costs to search and
 * decode bytes line by line. It serves only where each byte is one character, so that positions in both agree.
 */
export class TextWindow {
  readonly bytes: Buffer
  #text = ''
  /** Where in `bytes` the text begins. */
  #offset = 0
  #givenUp = false

  constructor(bytes: Buffer) {
    this.bytes = bytes
  }

  /** The position in `bytes` of the first `delimiter` from `start`, which never goes back. With -1, search the bytes. */
  indexOf(delimiter: string, start: number): number {
    if (this.#givenUp) return -1
    let at = this.#text.indexOf(delimiter, start - this.#offset)
    if (at < 0) {
      const size = Math.min(WINDOW_BYTES, this.bytes.length - start)
      this.#text = this.bytes.toString(undefined, start, start + size)
      this.#offset = start
      at = this.#text.length === size ? this.#text.indexOf(delimiter) : -1
      this.#givenUp = at < 0
    }
    return at < 0 ? -1 : this.#offset + at
  }

  /** The text between two positions in `bytes`, up to the delimiter that has just been found. */
  slice(start: number, stop: number): string {
    return this.#text.slice(start - this.#offset, stop - this.#offset)
  }
}
