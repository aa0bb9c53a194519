// From a host's name to the addresses to try, in order.
import dns from 'node:dns'
import { isIP, type LookupFunction } from 'node:net'
import { codedError, invalidType } from '@node-libev/ev/errors'

/** @internal Whether `host` has to be looked up. Whatever else it may be is for `connect` to judge. */
export function isName(host: unknown): host is string {
  return typeof host === 'string' && host !== '' && isIP(host) === 0
}

/** @internal Resolves with one address or more. `lookup` may answer with a list or with one, at once or later. */
export async function addressesOf(name: string, lookup = dns.lookup as LookupFunction): Promise<string[]> {
  const answer = await new Promise<unknown>((resolve, reject) => {
    lookup(name, { all: true }, (error, found) => (error ? reject(error) : resolve(found)))
  })
  const hosts: unknown[] = Array.isArray(answer) ? answer.map((each) => each?.address) : [answer]
  if (hosts.length === 0) throw codedError('ENOTFOUND', `ENOTFOUND: the lookup of ${name} found no address`)
  if (hosts.every((host) => typeof host === 'string' && isIP(host) !== 0)) return [...new Set(hosts as string[])]
  throw invalidType(`the answer of options.lookup for ${name}`, 'an IP address, or a list of { address }', answer)
}

/** @internal Lets IPv4 and IPv6 take turns, beginning with `first`, so that a family with no route costs one try. */
export function alternating(hosts: string[], first = isIP(hosts[0] as string)): string[] {
  const preferred = hosts.filter((host) => isIP(host) === first)
  const others = hosts.filter((host) => isIP(host) !== first)
  return hosts.flatMap((_, index) => [preferred[index], others[index]]).filter((host) => host !== undefined)
}
