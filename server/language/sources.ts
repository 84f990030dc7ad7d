import type { SourceId } from '../../solver/problem/findings';
import { span, type TextRange } from './diagnostics';

/** Numbers ranges in the order of their first use, so that spacing and comments change no id. */
export class Sources {
  private readonly ranges: TextRange[] = [];
  private readonly ids = new Map<string, SourceId>();

  idOf(range: TextRange): SourceId {
    const key = `${range.start} ${range.end}`;
    const id = this.ids.get(key) ?? this.ranges.push(span(range)) - 1;
    this.ids.set(key, id);
    return id;
  }

  rangeOf(source: SourceId): TextRange {
    return this.ranges[source] ?? { start: 0, end: 0 };
  }
}
