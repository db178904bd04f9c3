/** The settings that each name a report's file. */
export const REPORT_KINDS = ['xml', 'json', 'html'] as const;

export type ReportKind = (typeof REPORT_KINDS)[number];

export type ReportPaths = Readonly<Record<ReportKind, string | undefined>>;

export function pathsBy(pathOf: (kind: ReportKind) => string | undefined): ReportPaths {
  return { xml: pathOf('xml'), json: pathOf('json'), html: pathOf('html') };
}
