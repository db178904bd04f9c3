import type { TestContext } from '@jest/test-result';
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parse, type Place, placesIn } from '../../../support/loading/syntax';
import { OWN_FOLDER } from '../../../support/loading/unmocked';
import { projectPath } from '../../../support/text/paths';
import { testFileMatcher } from '../test-files';
import { CODE } from './computed-names';
import { type Facts, noFacts } from './facts';
import { JESTS_OWN, OUR_NAME, packageFolderOf, Packages } from './packages';
import { givenTags } from './reading/given-tags';
import { loadsInTree, pathsFromHere } from './reading/loads';
import { compiles, definesFunction, hasPlainSources, plainlyGivenTags } from './reading/plain-text';
import { mayLoadUnplainly, requestsInText } from './reading/requests';
import { sourceModules } from './reading/source-modules';
import { COMPUTED, WrittenNames } from './reading/written-names';
import { RequestResolver } from './resolver';

export interface ReadModule {
  readonly facts: Facts;
  readonly imports: readonly string[];
}

/** Files that load no module, whatever their text looks like. */
const DATA = /\.(?:json|node|[ct]sv|ya?ml|txt|s?[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?|ttf)$/;

/** Our entry points that do not lead to `tag`. */
const WITHOUT_TAG = /^(?:(?:config|decorators|environment(?:-jsdom)?|testkit|reporter)\.m?js|package\.json)$/;

const ENVIRONMENT_PRAGMA = /@jest-environment[ \t]+([^\s*]+)/;

/** A parsed module, and the facts that are being gathered from it. */
interface Tree {
  readonly path: string;
  readonly places: readonly Place[];
  readonly names: WrittenNames;
  readonly facts: Facts;
}

/** Reads one module at a time. It parses only those whose text leaves a question open. */
export class ModuleReader {
  readonly resolver: RequestResolver;
  readonly packages = new Packages();
  private readonly isTestFile: (path: string) => boolean;

  constructor(private readonly context: TestContext) {
    this.resolver = new RequestResolver(context);
    this.isTestFile = testFileMatcher(context);
  }

  /** Never throws, since the graph would be left with modules that seem to import nothing. */
  read(path: string): ReadModule {
    const folder = packageFolderOf(path);
    try {
      if (DATA.test(path) || this.isOurFile(path)) return { facts: noFacts(), imports: [] };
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
    const { loaded, paths, references, upward } = requestsInText(source);
    const facts: Facts = { ...noFacts(), references: new Set(references), upward: new Set(upward) };
    const environment = ENVIRONMENT_PRAGMA.exec(source)?.[1];
    const imports = [
      ...loaded.flatMap((request) => this.filesFor(request, path)),
      ...paths.flatMap((request) => this.filesFor(request, path)).filter((file) => CODE.test(file)),
      ...(environment ? this.environmentFiles(environment) : []),
    ];
    const hasOtherName = [...loaded, ...paths].some(
      (request) => request !== OUR_NAME && this.leadsToApi(request, path),
    );
    const mayGiveTags = source.includes(OUR_NAME) || source.includes('rowTags');
    const plainTags = hasOtherName ? undefined : mayGiveTags ? plainlyGivenTags(source) : [];
    const mayPointPackage = /__dirname|import\.meta/.test(source) && imports.some((file) => this.isLoaderPackage(file));
    const loadsPlainly =
      !mayLoadUnplainly(source) &&
      hasPlainSources(source) &&
      !mayPointPackage &&
      !loaded.some((request) => this.isMissing(request, path));
    // Jest should get to report the syntax error of a test file.
    if (plainTags && loadsPlainly && (!this.isTestFile(path) || compiles(source)))
      return { facts: { ...facts, tags: new Set(plainTags) }, imports };

    const program = parse(path, source);
    if (!program) return { facts: { ...facts, doubt: `${this.label(path)} cannot be parsed` }, imports };
    const places = placesIn(program);
    const tree = { path, places, names: new WrittenNames(places, path), facts };
    const named = this.readLoads(tree);
    imports.push(...named.flatMap((request) => this.filesFor(request, path)));
    this.readTags(tree, [...loaded, ...paths], named);
    this.readSources(tree, imports);
    if (mayPointPackage) this.readPaths(tree);
    return { facts, imports };
  }

  /** Gives the names that are known in full. */
  private readLoads({ path, places, names, facts }: Tree): string[] {
    const { loads, virtual, unknown } = loadsInTree(places, names, path);
    if (unknown) {
      const place = this.label(path, unknown.line);
      facts.doubt = `${place} uses ${unknown.loader} in a way that may load any module. Use a plain require or import`;
    }
    for (const name of virtual) facts.virtual.add(name);
    return loads.flatMap(({ name, line, isOptional }) => {
      if (!name.includes(COMPUTED)) {
        if (!isOptional && this.isMissing(name, path)) facts.missing.add([name, this.label(path, line)]);
        return name;
      }
      facts.computedLoads.add({ name, from: path, what: `${this.label(path, line)} loads a module` });
      return [];
    });
  }

  private readTags({ path, places, facts }: Tree, inText: readonly string[], named: readonly string[]): void {
    const ours = new Set([OUR_NAME, ...[...inText, ...named].filter((request) => this.leadsToApi(request, path))]);
    const { tags, doubt } = givenTags(places, (request) => ours.has(request));
    for (const tag of tags) facts.tags.add(tag);
    if (doubt) facts.doubt ??= `${this.label(path, doubt.line)} ${doubt.what}`;
    if (named.some((request) => ours.has(request) && !inText.includes(request)))
      facts.doubt ??= `${this.label(path)} loads jest-jupiter by a name that is not written out`;
  }

  private readSources({ path, places, names, facts }: Tree, imports: readonly string[]): void {
    const isImportedFunction = (name: string): boolean =>
      imports.some(
        (file) => CODE.test(file) && !this.isOurFile(file) && definesFunction(readFileSync(file, 'utf8'), name),
      );
    for (const { name, line } of sourceModules(places, names, isImportedFunction)) {
      const what = `${this.label(path, line)} may give methodSource a module`;
      if (name.includes(COMPUTED)) facts.computedLoads.add({ name, from: undefined, what });
      else facts.references.add(name);
    }
  }

  /** With the path of a folder, a package can load any module there. */
  private readPaths({ path, places, names, facts }: Tree): void {
    for (const { name, line } of pathsFromHere(places, names)) {
      const what = `${this.label(path, line)} may have a package load a module`;
      const start = name.includes(COMPUTED) ? name : resolve(name).replace(CODE, '') + COMPUTED;
      if (!DATA.test(name)) facts.computedLoads.add({ name: start, from: path, what });
    }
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
