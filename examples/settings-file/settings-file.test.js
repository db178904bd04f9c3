const { chmodSync, existsSync, statSync } = require('node:fs');
const { join } = require('node:path');
const {
  assumeFalse,
  describe,
  disabledOnOs,
  enabledIfEnv,
  enabledOnOs,
  inject,
  methodSource,
  tempDir,
  test,
  withEnv,
} = require('jest-jupiter');
const { load, save, settingsPath } = require('./settings-file');

function* samples() {
  yield {};
  yield { theme: 'dark', recent: ['größe.csv'] };
}

describe('settings file', () => {
  test('reads back', [methodSource(samples), inject(tempDir)], (settings, dir) => {
    save(join(dir, 'settings.json'), settings);
    expect(load(join(dir, 'settings.json'))).toEqual(settings);
  });

  test('is private to its owner', [disabledOnOs('windows', { reason: 'no mode bits' }), inject(tempDir)], (dir) => {
    save(join(dir, 'settings.json'), {});
    expect(statSync(join(dir, 'settings.json')).mode & 0o777).toBe(0o600);
  });

  test('cannot be saved in a read-only folder', [enabledOnOs('linux', 'mac'), inject(tempDir)], (dir) => {
    assumeFalse(process.getuid() === 0, 'root can write anywhere');
    chmodSync(dir, 0o500);
    expect(() => save(join(dir, 'settings.json'), {})).toThrow('EACCES');
  });

  test('follows XDG_CONFIG_HOME', [withEnv({ XDG_CONFIG_HOME: '/etc/xdg' })], () => {
    expect(settingsPath('linux', process.env)).toBe('/etc/xdg/shop/settings.json');
  });

  test('is under the roaming profile', [enabledOnOs('windows')], () => {
    expect(settingsPath(process.platform, process.env)).toContain('Roaming');
  });

  test('can be saved on a network share', [enabledIfEnv('SHARE_PATH')], () => {
    const path = join(process.env.SHARE_PATH, 'settings.json');
    save(path, {});
    expect(existsSync(path)).toBe(true);
  });
});
