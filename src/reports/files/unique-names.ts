/** CI servers keep one test for each class and name, so later tests of a name become `name (2)`, `name (3)`. */
export class UniqueNames {
  private readonly written = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  /** Tells of a name that a test really has, so that no numbered name takes it. */
  reserve(classname: string, name: string): void {
    this.written.add(`${classname}\0${name}`);
  }

  /** `occurrence` counts deselected tests too, so that a test has the same name under any filter. */
  take(classname: string, name: string, occurrence: number = 1): string {
    const key = `${classname}\0${name}`;
    let number = Math.max(occurrence, (this.lastNumbers.get(key) ?? 0) + 1);
    while (number > 1 && this.written.has(`${key} (${number})`)) number += 1;
    this.lastNumbers.set(key, number);
    return number === 1 ? name : `${name} (${number})`;
  }
}
