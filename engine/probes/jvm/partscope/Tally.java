package partscope;

import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One task's calls at one site. */
final class Tally {
  private static final int MAX_POSITIONS = 64;
  /** Where the records are not counted, fewer calls than this could be a pool that fills. */
  private static final int MANY_CALLS = 100;
  private static final long SLOW_NANOS = 1_000_000;
  /** Reading the clock would slow a quick call down, so once a site has made many, one in this many is timed. */
  private static final int TIMED_ONE_IN = 16;
  private static final long QUICK_NANOS = 20_000;
  final Table.Site site;
  final RunningStep step;
  /** The resources that have not been seen to close. */
  final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());
  final List<String> places = new ArrayList<>();
  long calls;
  long closed;
  long nanos;
  long beganNanos;
  Object receiver;
  Object firstArgument;
  boolean isConnection;
  boolean isConcurrent;
  boolean isRuledOut;
  boolean writes;
  private boolean isKeptForThread;
  private final List<Long> positions = new ArrayList<>();
  private long stride = 1;
  private long slowCalls;
  private long firstNanos;
  private long lastNanos;
  private boolean isSampled;

  /** The stack tells which of the user's lines, and which step, the call comes from. */
  Tally(Table.Site site, TaskProbe probe) {
    this.site = site;
    int index = -1;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      String place = Table.current.placeOf(frame);
      isKeptForThread |= frame.getClassName().startsWith("java.lang.ThreadLocal");
      if (place == null || index >= 0) continue;
      if (!places.contains(place)) places.add(place);
      index = Table.current.stepOf(frame);
    }
    // A lazy iterator's function runs when the step's own has returned.
    step = index >= 0 ? probe.step(index) : probe.latestInput != null ? probe.latestInput.running : null;
  }

  void count(TaskProbe probe, long endedNanos) {
    if (calls % stride == 0) positions.add(step != null ? step.records : probe.recordsIn > 0 ? probe.recordsIn : calls);
    if (positions.size() > MAX_POSITIONS) {
      for (int at = 1; at < positions.size(); at++) positions.remove(at);
      stride *= 2;
    }
    if (calls++ == 0) firstNanos = beganNanos;
    lastNanos = endedNanos;
    nanos += (endedNanos - beganNanos) * (isSampled && !isConcurrent ? TIMED_ONE_IN : 1);
    if (endedNanos - beganNanos >= SLOW_NANOS) slowCalls++;
    // With such a stride, every call that notes a position is a timed one.
    isSampled |= site.kind == Table.Kind.COSTLY && stride >= TIMED_ONE_IN && nanos < calls * QUICK_NANOS;
  }

  /** Whether the next call is only counted. */
  boolean skipsNext() {
    return isSampled && !isConcurrent && calls % TIMED_ONE_IN != 0;
  }

  static boolean saysClosed(Object resource) {
    try {
      if (resource instanceof Connection) return ((Connection) resource).isClosed();
      return resource instanceof Socket ? ((Socket) resource).isClosed() : resource instanceof SocketChannel && !((SocketChannel) resource).isOpen();
    } catch (java.sql.SQLException error) {
      return true;
    }
  }

  /** Gives how many have closed since the last look. */
  int sweep() {
    int before = open.size();
    open.removeIf(Tally::saysClosed);
    closed += before - open.size();
    return before - open.size();
  }

  Map<String, Object> report(TaskProbe probe) {
    boolean seesClosing = site.kind == Table.Kind.CONNECT || site.kind == Table.Kind.SETUP;
    boolean isUnplaced = step == null && probe.recordsIn == 0;
    long records = step != null ? step.records : probe.recordsIn > 0 ? probe.recordsIn : calls;
    return Json.object("task", probe.id, "kind", site.kind == Table.Kind.ROUND_TRIP ? "round-trip" : "setup", "call", site.call,
        "place", site.passesOn && places.size() > 1 ? places.get(1) : site.place, "places", places, "calls", calls, "slowCalls", slowCalls,
        "closed", seesClosing ? closed : null, "ms", nanos / 1e6, "taskMs", site.kind == Table.Kind.SETUP ? null : (lastNanos - firstNanos) / 1e6,
        "positions", isUnplaced && calls < MANY_CALLS ? new ArrayList<>() : positions, "records", records, "connection", isConnection ? true : null, "writes", writes ? true : null,
        "concurrent", isConcurrent, "isKept", isKeptForThread, "inRecordFunction", step != null && !step.step.takesPartition,
        "api", step == null ? null : step.step.api, "step", step == null ? null : step.index);
  }
}
