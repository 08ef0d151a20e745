package partscope;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Counts one task's setups, teardowns and round trips. Threads that the task starts may call it too. */
final class Resources {
  private static final int SWEEP_EVERY = 256;
  private static final int MAX_POINTS = 48;
  /** An object of the user's is no setup if it is made more quickly than this. */
  private static final long COSTLY_NANOS = 50_000;
  private static final int TRIAL_CALLS = 64;
  private static final Pattern EMBEDDED = Pattern.compile("org\\.(apache\\.derby\\.(impl|iapi)|h2|sqlite|duckdb|hsqldb)\\..*");
  private static final Pattern WRITES = Pattern.compile(".*(Update|Batch|commit|put|delete|[sS]et\\w*|push|add|incr\\w*)$");
  /** The real connections behind a pool's, of this executor. */
  private static final Set<Object> POOLED = Collections.synchronizedSet(Collections.newSetFromMap(new java.util.WeakHashMap<>()));

  final Map<Integer, Tally> tallies = new LinkedHashMap<>();
  final List<List<Number>> points = new ArrayList<>();
  long setups;
  long teardowns;
  long setupNanos;
  long teardownNanos;
  private final TaskProbe probe;
  private final Set<Object> tornDown = Collections.newSetFromMap(new IdentityHashMap<>());
  private long teardownBegan;
  private long pointStride = 1;
  /** The job's `setup` that is running, to which any connection now belongs. */
  private Tally settingUp;
  /** By site, for the task's own thread to read without the lock. */
  private final Tally[] bySite = new Tally[Table.current.sites.size()];

  Resources(TaskProbe probe) {
    this.probe = probe;
  }

  private Tally skipping(int index) {
    Tally tally = bySite[index];
    return tally != null && tally.skipsNext() && settingUp == null && Thread.currentThread() == probe.thread ? tally : null;
  }

  void before(Table.Site site, int index, Object receiver, Object argument) {
    Tally tally = skipping(index);
    if (tally == null || argument != tally.firstArgument) noteStart(site, index, receiver, argument);
  }

  void after(Table.Site site, int index, Object result) {
    Tally tally = skipping(index);
    if (tally == null) {
      noteEnd(site, index, result);
    } else {
      tally.calls++;
    }
  }

  private synchronized void noteStart(Table.Site site, int index, Object receiver, Object argument) {
    if (site.kind == Table.Kind.USE) {
      if (tornDown.contains(receiver) || tornDown.contains(argument)) probe.misuse("used-after-close", site.place);
    } else if (site.kind == Table.Kind.TEARDOWN) {
      tearDown(argument);
    } else if (settingUp != null) {
      settingUp.isConnection |= site.kind == Table.Kind.CONNECT || site.kind == Table.Kind.CLIENT;
    } else if (site.kind != Table.Kind.ROUND_TRIP || probe.isProgram) {
      Tally tally = tallies.get(index);
      if (tally == null) tallies.put(index, tally = bySite[index] = begin(site, receiver, argument));
      boolean isOther = site.kind == Table.Kind.COSTLY && argument instanceof String && !argument.equals(tally.firstArgument);
      tally.isRuledOut |= isOther;
      tally.isConcurrent |= Thread.currentThread() != probe.thread;
      tally.receiver = receiver;
      settingUp = site.kind == Table.Kind.SETUP ? tally : null;
      tally.beganNanos = System.nanoTime();
    }
  }

  private Tally begin(Table.Site site, Object receiver, Object argument) {
    Tally tally = new Tally(site, probe);
    tally.firstArgument = argument;
    tally.isConnection = site.kind == Table.Kind.CONNECT || site.kind == Table.Kind.BORROW || site.kind == Table.Kind.CLIENT;
    if (site.kind == Table.Kind.ROUND_TRIP) {
      // A statement in a database inside this process waits for nothing, unless it commits.
      tally.isRuledOut = receiver != null && EMBEDDED.matcher(receiver.getClass().getName()).matches() && !site.call.endsWith("commit");
      tally.writes = WRITES.matcher(site.call).matches() || site.call.endsWith(".execute") && site.call.contains("Statement") && !String.valueOf(argument).trim().toLowerCase(Locale.ROOT).startsWith("select");
    }
    return tally;
  }

  private void tearDown(Object resource) {
    teardowns++;
    for (Tally tally : tallies.values()) {
      if (tally.open.remove(resource)) tally.closed++;
    }
    boolean hasIdentity = resource != null && !(resource instanceof Comparable) && resource != scala.runtime.BoxedUnit.UNIT;
    if (probe.isWatching && hasIdentity && tornDown.size() < 10_000) tornDown.add(resource);
    teardownBegan = System.nanoTime();
  }

  private static boolean isNewToPool(Object borrowed) {
    try {
      return POOLED.add(((Connection) borrowed).unwrap(Connection.class));
    } catch (java.sql.SQLException | ClassCastException error) {
      return true;
    }
  }

  private synchronized void noteEnd(Table.Site site, int index, Object result) {
    long now = System.nanoTime();
    if (site.kind == Table.Kind.TEARDOWN) teardownNanos += now - teardownBegan;
    Tally tally = tallies.get(index);
    if (tally == null || (settingUp != null && settingUp != tally)) return;
    settingUp = null;
    if (site.kind == Table.Kind.BORROW && !isNewToPool(result)) return;
    tally.count(probe, now);
    if (site.kind == Table.Kind.OWN_OBJECT && tally.calls == TRIAL_CALLS && tally.nanos < TRIAL_CALLS * COSTLY_NANOS) site.isQuiet = true;
    if (site.kind != Table.Kind.SETUP && !tally.isConnection) return;
    setups++;
    setupNanos += now - tally.beganNanos;
    tornDown.remove(result);
    if (site.kind == Table.Kind.CONNECT) tally.open.add(result == null ? tally.receiver : result);
    if (site.kind == Table.Kind.SETUP && probe.isWatching && !tally.open.add(result)) tally.closed++;
    if (site.kind == Table.Kind.CONNECT && (tally.calls <= SWEEP_EVERY || tally.calls % Math.max(SWEEP_EVERY, tally.open.size()) == 0)) teardowns += tally.sweep();
    if (setups % pointStride == 0) mark();
  }

  private void mark() {
    if (points.size() >= MAX_POINTS) {
      for (int at = 1; at < points.size(); at++) points.remove(at);
      pointStride *= 2;
    }
    points.add(Arrays.<Number>asList(probe.nowMs(), setups, teardowns));
  }

  synchronized List<Map<String, Object>> finish() {
    List<Map<String, Object>> sites = new ArrayList<>();
    for (Tally tally : tallies.values()) {
      int closed = tally.sweep();
      if (tally.site.kind == Table.Kind.CONNECT) teardowns += closed;
      boolean isCheap = tally.site.kind == Table.Kind.OWN_OBJECT && (tally.site.isQuiet || tally.nanos < tally.calls * COSTLY_NANOS);
      // A statement in an embedded database is no round trip, but the rows that it writes cannot be compared.
      if (tally.isRuledOut && tally.writes) tally.isConcurrent = true;
      if (tally.calls > 0 && !isCheap && (!tally.isRuledOut || tally.writes)) sites.add(tally.report(probe));
    }
    if (setups + teardowns > 0) mark();
    return sites;
  }
}
