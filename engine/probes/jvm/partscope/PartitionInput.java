package partscope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Stands for the rows of one call to a partition function, and watches what the function does with them. */
final class PartitionInput implements Iterator<Object> {
  private static final int CHECKED_OUTPUTS = 8;
  private static final int MAX_BUFFERS = 8;
  /** What the function is given: this, or its Scala form. */
  final Object shown;
  final RunningStep running;
  private final Iterator<?> rows;
  private final Set<Table.Site> readers = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Object> buffers = new ArrayList<>();
  private Table.Site latestReader;
  /** The iterator that was last read to its end: the rows, or one that was made from them. */
  private Object usedUp;
  private long read;
  private long readBeforeCollecting;
  private long given;
  private boolean hasEnded;

  PartitionInput(RunningStep running, Object rows) {
    this.running = running;
    this.rows = Scalas.itemsOf(rows);
    shown = rows instanceof scala.collection.Iterator ? Scalas.asScala(this) : this;
  }

  @Override
  public boolean hasNext() {
    if (rows.hasNext()) return true;
    if (!hasEnded) end();
    return false;
  }

  @Override
  public Object next() {
    Object row = rows.next();
    read++;
    if (++running.records <= RunningStep.HEAD) running.noteInput(row);
    return row;
  }

  private void end() {
    hasEnded = true;
    for (Object buffer : buffers) {
      if (given == 0 && read > 1 && Scalas.sizeOf(buffer) > read / 2) running.probe.hold(buffer, read, latestReader == null ? running.step.place : latestReader.place, running);
    }
    buffers.clear();
  }

  /** The function is about to read from an iterator, which may be any. */
  void reading(Table.Site site, Object iterator) {
    readBeforeCollecting = read;
    boolean isOwn = iterator == shown;
    if (!isOwn && iterator != usedUp && (read > 0 || site.kind == Table.Kind.READ)) return;
    boolean isNew = site != latestReader && readers.add(site);
    if (isNew && iterator == usedUp && hasEnded && read > 0) running.probe.misuse("reread", site.place);
    latestReader = site;
    if (site.kind != Table.Kind.READ) usedUp = iterator;
  }

  /** A batch starts after earlier rows, or ends before the last. */
  void collected(Table.Site site, Object collection) {
    if (hasEnded && readBeforeCollecting <= 1 && read > readBeforeCollecting && given == 0 && !readsInBatches()) running.probe.hold(collection, read, site.place, running);
  }

  private boolean readsInBatches() {
    return readers.stream().anyMatch(site -> site.call.matches(".*\\.(take|grouped|sliding)"));
  }

  void buffering(Object buffer) {
    if (read <= 1 && !hasEnded && buffers.size() < MAX_BUFFERS) buffers.add(buffer);
  }

  /** The function's result, as a Java iterator that notes when one object is changed and given again. */
  Object giving(Object result, String place) {
    if (result == usedUp && hasEnded && read > 0) running.probe.misuse("reread", place);
    Iterator<?> records = Scalas.itemsOf(result);
    return new Iterator<Object>() {
      private Object earlier;
      private String earlierText;

      @Override
      public boolean hasNext() {
        return records.hasNext();
      }

      @Override
      public Object next() {
        Object record = records.next();
        if (given++ < CHECKED_OUTPUTS && running.step.isOnRdd) check(record);
        return record;
      }

      private void check(Object record) {
        String text = record == earlier || given == 1 ? Records.quietly(record) : null;
        if (record == earlier && earlierText != null && !earlierText.equals(text)) running.probe.misuse("reused-record", place);
        earlier = record;
        earlierText = text;
      }
    };
  }
}
