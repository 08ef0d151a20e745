package partscope;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;

/** The end of a variant in each kind of pass. A task gives one small summary, and never its records. */
final class Inspection {
  static final int PREVIEW_RECORDS = 20;
  /** Later tasks send no preview, so that what reaches the driver stays small. */
  private static final int PREVIEW_PARTITIONS = 100;

  private Inspection() {}

  static Iterator<Fingerprint> drain(Iterator<Object> records) {
    Fingerprint summary = new Fingerprint();
    summary.partition = TaskContext.getPartitionId();
    for (; records.hasNext(); summary.records++) records.next();
    TaskProbe.current().facts.put("recordsOut", summary.records);
    return Collections.singleton(summary).iterator();
  }

  /** Hashes the records, and ties an even sample of them to the input records that they came from. */
  static Iterator<Fingerprint> inspect(Iterator<?> records, int maxPoints, boolean isOneToOne) {
    TaskProbe probe = TaskProbe.current();
    Fingerprint summary = new Fingerprint();
    summary.partition = TaskContext.getPartitionId();
    List<List<Number>> points = new ArrayList<>();
    long stride = 1;
    boolean wasHeld = false;
    while (records.hasNext()) {
      Object record = records.next();
      long given = summary.records;
      if (given < PREVIEW_RECORDS && summary.partition < PREVIEW_PARTITIONS) summary.preview.add(Records.sample(record));
      if (maxPoints > 0 && probe.firstRow >= 0 && given == points.size() * stride) {
        wasHeld |= given == 0 && probe.hasInputEnded && probe.recordsIn > 1;
        points.add(Arrays.<Number>asList(given, probe.firstRow + (isOneToOne ? given : Math.max(0, probe.recordsIn - 1)), probe.nowMs()));
        if (points.size() > maxPoints) {
          for (int at = 1; at < points.size(); at++) points.remove(at);
          stride *= 2;
        }
      }
      summary.add(record);
    }
    if (probe != null) probe.facts.putAll(Json.object("recordsOut", summary.records, "orderPoints", points, "traced", isOneToOne || !wasHeld));
    return Collections.singleton(summary).iterator();
  }

  /** Writes the records as lines of JSON, in collected order. */
  static Fingerprint write(Iterator<String> lines, Path path) throws IOException {
    Fingerprint summary = new Fingerprint();
    try (Writer file = new java.io.OutputStreamWriter(new BufferedOutputStream(Files.newOutputStream(path)), StandardCharsets.UTF_8)) {
      while (lines.hasNext()) {
        String line = lines.next();
        file.write(line + "\n");
        summary.add(Json.parse(line, Object.class));
      }
    }
    return summary;
  }
}
