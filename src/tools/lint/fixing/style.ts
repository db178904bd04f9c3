/* How a file is written, so that what a fix adds fits in. */
import type { SourceCode } from 'eslint';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

function isInModulePackage(path: string): boolean {
  const folder = dirname(path);
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  return folder !== path && isInModulePackage(folder);
}

export class Style {
  readonly isTypeScript: boolean;
  readonly lineEnd: string;
  readonly semicolon: string;
  private readonly quote: string;

  constructor(
    private readonly source: SourceCode,
    private readonly path: string,
  ) {
    const { body, tokens } = source.ast;
    const simple = body.filter(({ type }) =>
      /^(?:ImportDeclaration|VariableDeclaration|ExpressionStatement)$/.test(type),
    );
    const last = simple[0] && source.getLastToken(simple[0]);
    // Without semicolons, one may still start the next line.
    const hasSemicolon = !last || (last.value === ';' && source.getTokenBefore(last)?.range[1] === last.range[0]);
    this.isTypeScript = /\.[cm]?tsx?$/.test(path);
    this.lineEnd = /\r\n|\n/.exec(source.text)?.[0] ?? '\n';
    this.semicolon = hasSemicolon ? ';' : '';
    this.quote = tokens.find(({ type }) => type === 'String')?.value[0] ?? "'";
  }

  /** ESLint's `sourceType` does not say: it is `module` for any `.js` file unless a config sets it. */
  get usesImport(): boolean {
    const { body, tokens } = this.source.ast;
    if (body.some(({ type }) => /^(?:Import|Export)/.test(type)) || /\.(?:m[jt]s|tsx?)$/.test(this.path)) return true;
    const isCommonJs = this.path.endsWith('.cjs') || tokens.some(({ value }) => value === 'require');
    return !isCommonJs && (this.isTypeScript || isInModulePackage(resolve(this.path)));
  }

  quoted(text: string): string {
    const other = this.quote === "'" ? '"' : "'";
    const quote = text.includes(this.quote) && !text.includes(other) ? other : this.quote;
    const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
    return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
  }
}
