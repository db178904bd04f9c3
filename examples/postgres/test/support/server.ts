import { assumeTrue, fixture } from 'jest-jupiter';
import { findPostgres, startPostgres } from './installed-server';

const HOW_TO_INSTALL = 'needs PostgreSQL: run "apt install postgresql" or "conda install -c conda-forge postgresql"';

/** One server for the run, or for a whole session of watch mode. Its value is its address. */
export const server = fixture({
  name: 'server',
  scope: 'run',
  keepInWatch: true,
  async setup({ onClose }) {
    const programs = findPostgres();
    assumeTrue(programs, HOW_TO_INSTALL);
    const { url, stop } = await startPostgres(programs);
    onClose(stop);
    return url;
  },
});
