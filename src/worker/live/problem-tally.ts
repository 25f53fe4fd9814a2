// Counts problems by the line that they belong to, in a fixed amount of memory for each line.
import type { Step } from "../../engine/path";
import type { Finding } from "../../engine/runtime/machine";
import type { NamedMember } from "../../language/program";

const MAX_EXAMPLES = 5;

export class LineTally {
  /** A field that fails two checks counts once. */
  count = 0;
  /** How many steps all of its paths share, and how many different ones follow those. */
  shared = Infinity;
  branches = 1;
  /** The furthest one's path. */
  last: Step[] = [];
  readonly examples: Omit<Finding, "failedCheck">[] = [];

  add({ steps, stream, start, end, message }: Finding): void {
    if (this.count > 0) {
      const { last } = this;
      let same = 0;
      while (same < steps.length && steps[same] === last[same]) same++;
      if (same === steps.length && same === last.length) return;
      if (same < this.shared) [this.shared, this.branches] = [same, 1];
      if (same === this.shared) this.branches++;
    }
    this.last = steps;
    if (++this.count <= MAX_EXAMPLES) this.examples.push({ steps, stream, start, end, message });
  }
}

export class ProblemTally {
  /** In the order of their first problems. */
  readonly lines: LineTally[] = [];
  private readonly byMember = new Map<NamedMember | undefined, LineTally>();
  private readonly byPlace = new Map<string, LineTally>();

  add(finding: Finding): void {
    const member = finding.steps.findLast((step) => typeof step === "object");
    (this.byMember.get(member) ?? this.lineOf(member)).add(finding);
  }

  /** A struct that is used in several ways has several members for each of its lines. */
  private lineOf(member: NamedMember | undefined): LineTally {
    const place = `${member?.offset} ${member?.file.id}`;
    const line = this.byPlace.get(place) ?? new LineTally();
    if (line.count === 0) this.lines.push(line);
    this.byPlace.set(place, line);
    this.byMember.set(member, line);
    return line;
  }
}
