import { spawn } from 'node:child_process';
import { cpSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newMachine, newPlane, SETUP_TOKEN } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';

/** A private session bus that starts nothing by itself, so the tester's own keychain is never touched. */
async function startBus(machine) {
  const [socket, config] = [join(machine.dir, 'bus'), join(machine.dir, 'bus.conf')];
  writeFileSync(
    config,
    `<busconfig><type>session</type><listen>unix:path=${socket}</listen><policy context="default">
      <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`,
  );
  Object.assign(machine.env, {
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${socket}`,
    COMPANY_AGENTS_KEY_STORE: '',
  });
  daemon(machine, 'dbus-daemon', '--nofork', `--config-file=${config}`);
  await until(() => existsSync(socket));
}

function daemon({ env, dir }, program, ...args) {
  const child = spawn(program, args, {
    env: { ...env, XDG_RUNTIME_DIR: dir },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test.runIf(process.platform === 'linux')(
  'the master key goes in the keychain where there is one, and a home is copied only on purpose',
  async () => {
    const { url } = await newPlane();
    const connect = (machine) => machine.cli('connect', url, '--setup-token', SETUP_TOKEN);
    const keyFile = (machine) => join(machine.instance, 'secrets/master.key');

    const server = newMachine();
    await startBus(server);
    await connect(server);
    expect(statSync(keyFile(server)).mode & 0o777).toBe(0o600);
    expect((await server.cli('key', 'store', 'keychain')).stderr).toMatch(/keychain cannot be used here/);

    daemon(server, 'gnome-keyring-daemon', '--foreground', '--unlock', '--components=secrets').stdin.end(
      'login',
    );
    await until(async () => (await server.cli('key', 'store', 'keychain')).code === 0);
    expect(existsSync(keyFile(server))).toBe(false);
    expect((await connect(server)).code).toBe(0);

    const { DBUS_SESSION_BUS_ADDRESS } = server.env;
    const desktop = newMachine({ env: { DBUS_SESSION_BUS_ADDRESS, COMPANY_AGENTS_KEY_STORE: '' } });
    await connect(desktop);
    expect(await desktop.json('key', 'store')).toEqual({ store: 'keychain' });
    expect(existsSync(keyFile(desktop))).toBe(false);

    const elsewhere = newMachine();
    await startBus(elsewhere);
    cpSync(desktop.home, elsewhere.home, { recursive: true });
    expect((await connect(elsewhere)).stderr).toMatch(/in the OS keychain.*key store file/);
    await desktop.json('key', 'store', 'file');
    cpSync(desktop.home, elsewhere.home, { recursive: true });
    expect((await connect(elsewhere)).code).toBe(0);
  },
);
