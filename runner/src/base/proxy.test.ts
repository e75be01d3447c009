import { expect, test } from 'vitest';
import { proxyEnvFor } from './proxy.ts';

const plane = new URL('https://plane.example');

test('a proxy with no scheme is taken as HTTP, and NO_PROXY is passed on', () => {
  expect(proxyEnvFor(plane, { HTTPS_PROXY: 'proxy.example:3128', NO_PROXY: '.corp' })).toEqual({
    https_proxy: 'http://proxy.example:3128/',
    no_proxy: '.corp',
  });
});

test.each(['socks5://ann:hunter2@proxy.example', 'http://ann:hunter2@two words'])(
  '%s is refused by name, without its password',
  (value) => {
    expect(() => proxyEnvFor(plane, { HTTPS_PROXY: value })).toThrow(/^HTTPS_PROXY must be(?!.*hunter2)/);
  },
);

test('this machine itself is never reached through a proxy', () => {
  expect(proxyEnvFor(new URL('http://127.0.0.1:4200'), { HTTP_PROXY: 'socks5://anything' })).toBeUndefined();
});
