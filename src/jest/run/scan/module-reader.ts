import type { TestContext } from '@jest/test-result';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { OWN_FOLDER } from '../../../support/loading/own-folder';
import { projectPath } from '../../../support/text/paths';
import { testFileMatcher } from '../test-files';
import { type Facts, noFacts } from './facts';
import { givenTags } from './given-tags';
import { JESTS_OWN, OUR_NAME, packageFolderOf, Packages } from './packages';
import { compiles, mayComputeReference, plainlyGivenTags } from './plain-text';
import { loadsInTree, mayLoadUnplainly, requestsInText } from './requests';
import { RequestResolver } from './resolver';
import { parse, placesIn } from './syntax';

export interface ReadModule {
  readonly facts: Facts;
  readonly imports: readonly string[];
}

export const CODE = /\.[cm]?[jt]sx?$/;

/** Our entry points that do not lead to `tag`. */
const WITHOUT_TAG = /^(?:(?:config|environment(?:-jsdom)?|testkit|reporter)\.m?js|package\.json)$/;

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

  read(path: string): ReadModule {
    const folder = packageFolderOf(path);
    if (/\.(?:json|node)$/.test(path) || this.isOurFile(path)) return { facts: noFacts(), imports: [] };
    try {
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

  /** Whether a request leads straight to us, or to an installed package that may use us. */
  leadsToTags(request: string, from: string): boolean {
    const isGiver = (path: string): boolean => packageFolderOf(path) !== undefined && !!this.read(path).facts.doubt;
    return this.leadsToApi(request, from) || this.filesFor(request, from).some(isGiver);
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
    if (plainTags && !mayLoadUnplainly(source) && (!isTestFile || compiles(source))) {
      facts.tags = new Set(plainTags);
    } else {
      const parsed = this.readTree(path, source, facts, [...loaded, ...paths]);
      if (parsed) loaded.push(...parsed);
      else facts[mayGiveTags || isTestFile ? 'doubt' : 'computedLoad'] = `${this.label(path)} cannot be parsed`;
    }
    const environment = ENVIRONMENT_PRAGMA.exec(source)?.[1];
    const imports = [
      ...loaded.flatMap((request) => this.filesFor(request, path)),
      ...paths.flatMap((request) => this.filesFor(request, path)).filter((file) => CODE.test(file)),
      ...(environment ? this.environmentFiles(environment) : []),
    ];
    return { facts, imports };
  }

  /** Adds to `facts`, and gives the requests that the parser found. */
  private readTree(path: string, source: string, facts: Facts, inText: readonly string[]): string[] | undefined {
    const program = parse(path, source);
    if (!program) return undefined;
    const places = placesIn(program);
    const { loaded, computedAt } = loadsInTree(places);
    const ours = new Set([OUR_NAME, ...[...inText, ...loaded].filter((request) => this.leadsToApi(request, path))]);
    const { tags, doubt } = givenTags(places, (request) => ours.has(request));
    facts.tags = new Set(tags);
    if (doubt) facts.doubt = `${this.label(path, doubt.line)} ${doubt.what}`;
    if (computedAt) facts.computedLoad = `${this.label(path, computedAt)} loads a module that is not named in the code`;
    // Such a file could load us, or another test file, by a name that is nowhere to be seen.
    if (this.isTestFile(path) || loaded.some((request) => ours.has(request))) facts.doubt ??= facts.computedLoad;
    return loaded;
  }

  private filesFor(request: string, from: string): readonly string[] {
    return JESTS_OWN.test(request) ? [] : this.resolver.filesFor(request, from);
  }

  private environmentFiles(name: string): readonly string[] {
    const from = `${this.context.config.rootDir}/package.json`;
    return /^(?:node|jsdom)$/.test(name)
      ? []
      : [`jest-environment-${name}`, name].flatMap((each) => this.filesFor(each, from));
  }
}
