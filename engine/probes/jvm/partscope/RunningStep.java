package partscope;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** A step within one task. */
final class RunningStep {
  static final int HEAD = 32;
  final TaskProbe probe;
  final Table.Step step;
  final int index;
  long records;
  long sampledNanos;
  /** Of its latest call, if it takes partitions. */
  PartitionInput input;
  private final List<Integer> firstInputs = new ArrayList<>();

  RunningStep(TaskProbe probe, int index) {
    this.probe = probe;
    this.index = index;
    step = Table.current.steps.get(index);
  }

  PartitionInput open(Object rows) {
    input = new PartitionInput(this, rows);
    probe.latestInput = input;
    return input;
  }

  void noteInput(Object record) {
    // A grouped record's values may be an iterator, which must not be read.
    boolean isPlain = record instanceof scala.Product || record instanceof Row || record instanceof Comparable;
    if (probe.isProgram) firstInputs.add(isPlain ? record.hashCode() : 0);
  }

  Map<String, Object> report() {
    return Json.object("step", index, "api", step.api, "name", step.name, "place", step.place, "appliedAt", step.appliedAt,
        "split", probe.partition, "records", records, "ms", sampledNanos / 1e6, "firstInputs", firstInputs);
  }
}
