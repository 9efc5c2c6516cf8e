/** An annotation that does not suit one function or type. Under a glob it may still suit others. */
export class Unsuited extends Error {}
