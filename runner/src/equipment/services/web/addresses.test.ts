// No test here opens a connection or asks a name server.
import { expect, test } from 'vitest';
import { isPublic, mayConnect } from './addresses.ts';
import { checkedLookup, mayUseProxy, webUrl } from './download.ts';

test.each([
  ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.0.0.2', '169.254.1.1', '172.31.0.1', '192.168.0.1'],
  ...['198.18.0.1', '224.0.0.1', '255.255.255.255', '::', '::1', 'fc00::1', 'fe80::1', 'ff02::1'],
  ...['::ffff:10.0.0.1', '::a00:1', '64:ff9b::a00:1', '2002:a00:1::', 'nonsense'],
])('%s is private', (address) => expect(isPublic(address)).toBe(false));

test.each(['11.0.0.1', '172.32.0.1', '2a00::1', '::ffff:11.0.0.1'])('%s is public', (address) =>
  expect(isPublic(address)).toBe(true),
);

test('an address in another notation is checked as the address that it is', () => {
  for (const host of ['2130706433', '0x7f.1', '0177.0.0.1'])
    expect(webUrl(`http://${host}/`).hostname).toBe('127.0.0.1');
});

test('allowPrivate takes a host, a host and port, or a range', () => {
  const allows = (entry) => mayConnect(new URL('https://wiki.test/'), '10.0.0.5', [entry]);
  expect(['Wiki.test', 'wiki.test:443', '10.0.0.0/24'].filter(allows)).toHaveLength(3);
  expect(['wiki.test:80', 'test', '10.0.1.0/24', 'fc00::/7'].filter(allows)).toEqual([]);
});

test('a socket is given only the public addresses of a name', async () => {
  const answer = (...addresses) =>
    new Promise((resolve) => {
      const found = addresses.map((address) => ({ address, family: 4 }));
      const lookup = checkedLookup(new URL('http://site.test/'), [], (_name, _options, done) =>
        done(null, found),
      );
      lookup('site.test', { all: true }, (error, allowed) => resolve(error?.message ?? allowed));
    });
  expect(await answer('10.0.0.1', '11.0.0.1')).toEqual([{ address: '11.0.0.1', family: 4 }]);
  expect(await answer('10.0.0.1')).toContain('private address');
});

test('a proxy is used only for HTTPS, and for a name that is public or allowed', async () => {
  const env = { HTTPS_PROXY: 'proxy.example:3128', HTTP_PROXY: 'proxy.example:3128' };
  const asks = (url, addresses, allowed = []) => {
    const resolve = (_name, _options, done) =>
      addresses
        ? done(
            null,
            addresses.map((address) => ({ address })),
          )
        : done(new Error('ENOTFOUND'));
    return mayUseProxy(new URL(url), allowed, resolve, env);
  };
  expect(await asks('https://site.example', ['93.184.216.34'])).toBe(true);
  expect(await asks('https://site.example', null, ['site.example'])).toBe(true);
  expect(await asks('http://site.example', ['93.184.216.34'])).toBe(false);
  expect(await asks('https://site.example', ['93.184.216.34', '10.0.0.1'])).toBe(false);
  expect(await asks('https://site.example', null)).toBe(false);
});
