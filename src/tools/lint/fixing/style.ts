/* How a file is written, so that what a fix adds fits in. */
import type { AST, SourceCode } from 'eslint';
import type { Node } from 'estree';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The text of the nearest file of that name, or none. */
function nearest(name: string, path: string): string {
  const folder = dirname(path);
  if (existsSync(join(folder, name))) return readFileSync(join(folder, name), 'utf8');
  return folder === path ? '' : nearest(name, folder);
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
    return (
      !isCommonJs && (this.isTypeScript || /"type"\s*:\s*"module"/.test(nearest('package.json', resolve(this.path))))
    );
  }

  /** TypeScript refuses a pattern with the flag `s` for a target before ES2018. */
  get hasDotAllFlag(): boolean {
    return (
      !this.isTypeScript ||
      /"target"\s*:\s*"es(?:201[89]|20[2-9]\d|next)"/i.test(nearest('tsconfig.json', resolve(this.path)))
    );
  }

  /** What must end a statement that takes the place of `replaced`, so that the next token does not go on with it. */
  endBefore(next: AST.Token | null, replaced: Node): string {
    const isOnSameLine = next?.loc.start.line === replaced.loc?.end.line && next?.value !== '}';
    return isOnSameLine || /^[([`/+-]/.test(next?.value ?? '') ? ';' : this.semicolon;
  }

  quoted(text: string): string {
    const other = this.quote === "'" ? '"' : "'";
    const quote = text.includes(this.quote) && !text.includes(other) ? other : this.quote;
    const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
    return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
  }
}
