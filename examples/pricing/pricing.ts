export enum Region {
  Germany = 'DE',
  Ireland = 'IE',
  Switzerland = 'CH',
}

export interface Line {
  cents: number;
  quantity: number;
}

const VAT_PERCENT: Record<Region, number> = { DE: 19, IE: 23, CH: 8.1 };

export function discountPercent(quantity: number): number {
  return quantity >= 100 ? 10 : quantity >= 10 ? 5 : 0;
}

export function netTotal(lines: Line[]): number {
  return lines.reduce(
    (sum, { cents, quantity }) => sum + Math.round(cents * quantity * (1 - discountPercent(quantity) / 100)),
    0,
  );
}

export function gross(netCents: number, region: Region): number {
  return Math.round(netCents * (1 + VAT_PERCENT[region] / 100));
}

export function parsePrice(text: string | null): number | undefined {
  const match = /^(\d+)(?:[.,](\d{2}))?$/.exec(text?.trim() ?? '');
  return match ? Number(match[1]) * 100 + Number(match[2] ?? 0) : undefined;
}
