import { stopError } from '../../support/errors/stop';
import { findPackage } from './find-package';

/** The script of the Jest that the project in `folder` has installed. */
export function jestCommand(folder: string): string {
  const jest = findPackage('jest', [folder]);
  if (!jest) throw stopError(`cannot find Jest from ${folder}. Run "npm install --save-dev jest".`);
  return jest.resolve('bin/jest');
}
