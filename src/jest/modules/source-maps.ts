import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { fileOfSite, withStackFormat } from '../../support/errors/call-sites';
import { unlessItThrows } from '../../support/errors/checks';
import { textOfFile } from '../../support/loading/files';

/** Jest maps only the stacks of code that a sandbox has loaded, and nothing in its main process. */
export class SourceMaps {
  private readonly mapPaths = new Map<string, string>();

  add(file: string, mapPath: string | null): void {
    if (mapPath) this.mapPaths.set(file, mapPath);
  }

  /** A stack is turned into text when it is first read, so that has to happen in `work`. */
  readonly applyTo = <T>(work: () => T): T =>
    withStackFormat(
      (error, sites) =>
        [Error.prototype.toString.call(error), ...sites.map((site) => this.frame(site))].join('\n    at '),
      work,
    );

  private frame(site: NodeJS.CallSite): string {
    const [line, column] = [site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1];
    const entry: Partial<SourceMapping> | undefined = this.mapOf(fileOfSite(site))?.findEntry(line - 1, column - 1);
    const { originalLine, originalColumn = 0 } = entry ?? {};
    if (originalLine === undefined) return String(site);
    return String(site).replace(/:\d+:\d+(?=\)?$)/, `:${originalLine + 1}:${originalColumn + 1}`);
  }

  private mapOf(file: string): SourceMap | undefined {
    const path = this.mapPaths.get(file);
    // Jest names a map even for a transformer that made none.
    return path ? unlessItThrows(() => new SourceMap(JSON.parse(textOfFile(path)) as SourceMapPayload)) : undefined;
  }
}
