/** A library may have replaced the global one. */
export const NativePromise = (async () => {})().constructor as PromiseConstructor
