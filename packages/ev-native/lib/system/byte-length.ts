/** The size of a view. If its memory has been detached or shrunk that is 0, where a DataView itself would throw. */
export function byteLengthOf(view: ArrayBufferView): number {
  try {
    return view.byteLength
  } catch {
    return 0
  }
}
