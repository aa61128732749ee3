import { resolve } from 'node:path';
import type TypeScript from 'typescript';
import { compiler } from './compiler.js';
import { findUp, isFile, readSource, stampOf } from './paths.js';

type Project = TypeScript.ParsedCommandLine;

/** What a tsconfig.json leads to. */
interface Solution {
  /** Its own project, then those that it references, directly or not. */
  projects: Project[];
  /** Of each file that was read for them. */
  stamps: Map<string, string>;
  sourcesByOutput?: Map<string, string>;
}

const solutions = new Map<string, Solution>();

export function configOf(file: string): string | undefined {
  return findUp('tsconfig.json', file);
}

function solutionAround(file: string): Solution | undefined {
  const config = configOf(file);
  if (!config) return undefined;
  const known = solutions.get(config);
  if (known && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return known;
  const stamps = new Map<string, string>();
  const solution = { projects: readProjects(config, stamps), stamps };
  solutions.set(config, solution);
  return solution;
}

function readProjects(config: string, stamps: Map<string, string>): Project[] {
  const ts = compiler();
  const read = (path: string, readDirectory = ts.sys.readDirectory): Project | undefined =>
    ts.getParsedCommandLineOfConfigFile(path, undefined, {
      ...ts.sys,
      readDirectory,
      fileExists: isFile,
      readFile(name) {
        stamps.set(name, stampOf(name));
        return readSource(name);
      },
      // As with tsc, a fault in the file does not keep the code from being compiled.
      onUnRecoverableConfigFileDiagnostic() {},
    });
  // Listing a project's files walks its folders, which is needed only to choose among several projects.
  const nearest = read(config, () => []);
  if (!nearest?.projectReferences?.length) return nearest ? [nearest] : [];
  const projects: Project[] = [];
  const configs = new Set([config]);
  for (const path of configs) {
    const project = read(path);
    if (project) projects.push(project);
    for (const reference of project?.projectReferences ?? []) configs.add(ts.resolveProjectReferencePath(reference));
  }
  return projects;
}

/** The options of the project that includes a file. Vite's tsconfig.json, for one, has only references. */
export function projectOptions(file: string): TypeScript.CompilerOptions {
  const projects = solutionAround(file)?.projects ?? [];
  const name = file.replaceAll('\\', '/');
  const project =
    projects.find(({ fileNames }) => fileNames.includes(name)) ??
    projects.find(({ fileNames }) => fileNames.length > 0) ??
    projects[0];
  return project?.options ?? {};
}

/** `tsc --build` would first build the referenced projects. Until it has, their sources stand in for their output. */
export function sourcesByOutput(file: string): Map<string, string> | undefined {
  const solution = solutionAround(file);
  if (!solution) return undefined;
  const pairsOf = (project: Project): [string, string][] =>
    project.fileNames.flatMap((source) =>
      compiler()
        .getOutputFileNames(project, source, false)
        .map((output): [string, string] => [resolve(output), source]),
    );
  solution.sourcesByOutput ??= new Map(solution.projects.filter(({ options }) => options.composite).flatMap(pairsOf));
  return solution.sourcesByOutput;
}

/** True when the project's `module` has `import()` stay as it is in CommonJS. */
export function usesNodeModules({ module = 0 }: TypeScript.CompilerOptions): boolean {
  const { Node16, NodeNext } = compiler().ModuleKind;
  return module >= Node16 && module <= NodeNext;
}
