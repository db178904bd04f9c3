const { existsSync } = require('node:fs');
const { chromium } = require('playwright-core');

const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';

function launch() {
  if (!existsSync(CHROMIUM)) throw new Error(`There is no ${CHROMIUM}. Install chromium, or set CHROMIUM to its path.`);
  return chromium.launch({ executablePath: CHROMIUM });
}

module.exports = { launch };
