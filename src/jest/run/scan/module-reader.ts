import type { TestContext } from '@jest/test-result';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { OWN_FOLDER } from '../../../support/loading/own-folder';
import { projectPath } from '../../../support/text/paths';
import { testFileMatcher } from '../test-files';
import { type Facts, noFacts } from './facts';
import { givenTags } from './given-tags';
import { JESTS_OWN, OUR_NAME, packageFolderOf, Packages } from './packages';
import { compiles, computesReference, mayComputeReference, plainlyGivenTags } from './plain-text';
import { loadsInTree, mayLoadUnplainly, requestsInText } from './requests';
import { RequestResolver } from './resolver';
import { parse, placesIn } from './syntax';

export interface ReadModule {
  readonly facts: Facts;
  readonly imports: readonly string[];
}

export const CODE = /\.[cm]?[jt]sx?$/;

/** Our entry points that do not lead to `tag`. */
const WITHOUT_TAG = /^(?:(?:config|decorators|environment(?:-jsdom)?|testkit|reporter)\.m?js|package\.json)$/;

/** Signs of a module that finds what it loads by listing folders, or by going up from its own. */
const LOOKS_AROUND = /readdir|\bglob(?!al)|['"`]\.\.['"`]/;

const ENVIRONMENT_PRAGMA = /@jest-environment[ \t]+([^\s*]+)/;

/** Reads one module at a time. It parses only those whose text leaves a question open. */
export class ModuleReader {
  readonly resolver: RequestResolver;
  readonly packages = new Packages();
  readonly isTestFile: (path: string) => boolean;

  constructor(private readonly context: TestContext) {
    this.resolver = new RequestResolver(context);
    this.isTestFile = testFileMatcher(context);
  }

  /** Never throws, since the graph would be left with modules that seem to import nothing. */
  read(path: string): ReadModule {
    const folder = packageFolderOf(path);
    try {
      if (/\.(?:json|node)$/.test(path) || this.isOurFile(path)) return { facts: noFacts(), imports: [] };
      // A project may itself lie inside a node_modules.
      const isInstalled = folder !== undefined && !this.context.hasteFS.exists(path);
      return isInstalled ? this.readPackage(folder, path) : this.readSource(path, readFileSync(path, 'utf8'));
    } catch {
      return { facts: { ...noFacts(), doubt: `${this.label(path)} cannot be read` }, imports: [] };
    }
  }

  label(path: string, line?: number): string {
    return projectPath(this.context.config.rootDir, path) + (line === undefined ? '' : `:${line}`);
  }

  /** By where it leads too, since a package manager or `moduleNameMapper` can give us another name. */
  leadsToApi(request: string, from: string): boolean {
    const isApi = (path: string): boolean => this.isOurFile(path) && !WITHOUT_TAG.test(basename(path));
    return request === OUR_NAME || this.resolver.filesFor(request, from).some(isApi);
  }

  leavesProject(request: string, from: string): boolean {
    return request.startsWith('..') && this.label(join(dirname(from), request)).startsWith('..');
  }

  /** Whether a request leads straight to us, to an installed package that may use us, or to code outside the project. */
  leadsToTags(request: string, from: string): boolean {
    const isGiver = (path: string): boolean =>
      packageFolderOf(path)
        ? !!this.read(path).facts.doubt
        : CODE.test(path) && !this.context.hasteFS.exists(path) && !this.isOurFile(path);
    return this.leadsToApi(request, from) || this.filesFor(request, from).some(isGiver);
  }

  private isLoaderPackage(path: string): boolean {
    return packageFolderOf(path) !== undefined && !this.isOurFile(path) && this.packages.isLoader(path);
  }

  private isOurFile(path: string): boolean {
    const folder = packageFolderOf(path);
    return path.startsWith(OWN_FOLDER) || (folder !== undefined && this.packages.nameOf(folder) === OUR_NAME);
  }

  private readPackage(folder: string, entry: string): ReadModule {
    const name = this.packages.nameOf(folder);
    const doubt = this.packages.mayUseUs(folder, entry) ? `the package ${name} depends on jest-jupiter` : undefined;
    return { facts: { ...noFacts(), doubt, isOpaque: !JESTS_OWN.test(name) }, imports: [] };
  }

  private readSource(path: string, source: string): ReadModule {
    const { loaded, paths, references } = requestsInText(source);
    const facts: Facts = { tags: new Set(), references: new Set(references), isOpaque: mayComputeReference(source) };
    const hasOtherName = [...loaded, ...paths].some(
      (request) => request !== OUR_NAME && this.leadsToApi(request, path),
    );
    const mayGiveTags = hasOtherName || source.includes(OUR_NAME) || source.includes('rowTags');
    const plainTags = hasOtherName ? undefined : mayGiveTags ? plainlyGivenTags(source) : [];
    // Jest should get to report the syntax error of a test file.
    const isTestFile = this.isTestFile(path);
    const isPlain = !mayLoadUnplainly(source) && !loaded.some((request) => this.isMissing(request, path));
    if (plainTags && isPlain && (!isTestFile || compiles(source))) {
      facts.tags = new Set(plainTags);
    } else {
      const parsed = this.readTree(path, source, facts, [...loaded, ...paths]);
      if (parsed) loaded.push(...parsed);
      else facts[mayGiveTags || isTestFile ? 'doubt' : 'computedLoad'] = `${this.label(path)} cannot be parsed`;
    }
    if (computesReference(source))
      facts.doubt ??= `${this.label(path)} gives methodSource a module that is not written out`;
    const environment = ENVIRONMENT_PRAGMA.exec(source)?.[1];
    const imports = [
      ...loaded.flatMap((request) => this.filesFor(request, path)),
      ...paths.flatMap((request) => this.filesFor(request, path)).filter((file) => CODE.test(file)),
      ...(environment ? this.environmentFiles(environment) : []),
    ];
    // With the path of a folder, a package can load any module of the project.
    if (/__dirname|import\.meta/.test(source) && imports.some((file) => this.isLoaderPackage(file)))
      facts.computedLoad ??= `${this.label(path)} may have a package load modules for it`;
    return { facts, imports };
  }

  /** Adds to `facts`, and gives the requests that the parser found. */
  private readTree(path: string, source: string, facts: Facts, inText: readonly string[]): string[] | undefined {
    const program = parse(path, source);
    if (!program) return undefined;
    const places = placesIn(program);
    const { loaded, virtual, computedAt } = loadsInTree(places);
    const ours = new Set([OUR_NAME, ...[...inText, ...loaded].filter((request) => this.leadsToApi(request, path))]);
    const { tags, doubt } = givenTags(places, (request) => ours.has(request));
    facts.tags = new Set(tags);
    if (doubt) facts.doubt = `${this.label(path, doubt.line)} ${doubt.what}`;
    if (computedAt) facts.computedLoad = `${this.label(path, computedAt)} loads a module that is not named in the code`;
    const missing = loaded.find((request) => !virtual.includes(request) && this.isMissing(request, path));
    if (missing) facts.computedLoad ??= `${this.label(path)} imports "${missing}", which Jest's resolver cannot find`;
    // Such a file could load more than the project's helpers: us, a test file, or a module outside the project.
    const reachesFurther =
      this.isTestFile(path) ||
      LOOKS_AROUND.test(source) ||
      inText.some((request) => !loaded.includes(request) && this.leavesProject(request, path));
    if (reachesFurther || loaded.some((request) => ours.has(request))) facts.doubt ??= facts.computedLoad;
    return loaded;
  }

  private filesFor(request: string, from: string): readonly string[] {
    return JESTS_OWN.test(request) ? [] : this.resolver.filesFor(request, from);
  }

  private isMissing(request: string, from: string): boolean {
    return request !== OUR_NAME && !JESTS_OWN.test(request) && this.resolver.isMissing(request, from);
  }

  private environmentFiles(name: string): readonly string[] {
    const from = `${this.context.config.rootDir}/package.json`;
    return /^(?:node|jsdom)$/.test(name)
      ? []
      : [`jest-environment-${name}`, name].flatMap((each) => this.filesFor(each, from));
  }
}
