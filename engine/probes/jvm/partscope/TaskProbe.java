package partscope;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SizeEstimator;

/** What the probe keeps of one task, inside its executor. Its report has the shape of the Python probe's. */
final class TaskProbe {
  /** The kind of pass, as a local property of its jobs. A program's jobs have none. */
  static final String KIND_PROPERTY = "partscope.kind";
  private static final InheritableThreadLocal<TaskProbe> CURRENT = new InheritableThreadLocal<>();
  private static final int MAX_MISUSES = 100;

  final Thread thread = Thread.currentThread();
  final String id = UUID.randomUUID().toString();
  final int partition;
  final boolean isProgram;
  final boolean isWatching;
  final Map<String, Object> facts;
  final Resources resources = new Resources(this);
  final Samples samples = new Samples(this);
  PartitionInput latestInput;
  /** Of a job's dataset. */
  long recordsIn;
  long firstRow = -1;
  boolean hasInputEnded;
  long heldBytes;
  private final RunningStep[] steps = new RunningStep[Table.current.steps.size()];
  private final Set<Map<String, Object>> misuses = new LinkedHashSet<>();
  private final long beganNanos = System.nanoTime();
  private boolean hasFinished;

  TaskProbe(TaskContext context, String executor) {
    String kind = context.getLocalProperty(KIND_PROPERTY);
    partition = context.partitionId();
    isProgram = kind == null;
    isWatching = isProgram || kind.equals("inspection");
    facts = Json.object("task", context.taskAttemptId(), "stage", context.stageId(), "partition", partition, "pid", executor.hashCode(),
        "command", 0, "startedAt", System.currentTimeMillis() / 1000.0, "stopped", false, "gcMs", 0, "printed", "");
    CURRENT.set(this);
  }

  static TaskProbe current() {
    TaskProbe probe = CURRENT.get();
    return probe == null || probe.hasFinished ? null : probe;
  }

  double nowMs() {
    return (System.nanoTime() - beganNanos) / 1e6;
  }

  RunningStep step(int index) {
    RunningStep running = steps[index];
    return running != null ? running : (steps[index] = new RunningStep(this, index));
  }

  void before(Table.Site site, int index, Object receiver, Object argument) {
    if (site.kind.compareTo(Table.Kind.USE) <= 0) {
      if (isWatching || site.kind != Table.Kind.USE) resources.before(site, index, receiver, argument);
    } else if (latestInput != null && site.kind.compareTo(Table.Kind.COLLECT) <= 0 && Thread.currentThread() == thread) {
      latestInput.reading(site, receiver == null ? argument : receiver);
    }
  }

  void after(Table.Site site, int index, Object result) {
    if (site.kind.compareTo(Table.Kind.USE) <= 0) {
      resources.after(site, index, result);
    } else if (latestInput != null && Thread.currentThread() == thread) {
      if (site.kind == Table.Kind.COLLECT) latestInput.collected(site, result);
      if (site.kind == Table.Kind.BUFFER) latestInput.buffering(result);
    }
  }

  synchronized void misuse(String kind, String place) {
    if (misuses.size() < MAX_MISUSES) misuses.add(Json.object("kind", kind, "place", place));
  }

  /** Tasks share one heap, so only the size of the collection itself tells what this one holds. */
  void hold(Object collection, long records, String place, RunningStep running) {
    long bytes = SizeEstimator.estimate(collection);
    if (bytes <= heldBytes) return;
    heldBytes = bytes;
    facts.put("held", Json.object("records", records, "bytes", bytes, "place", place, "api", running == null ? null : running.step.api));
  }

  synchronized String finish(boolean hasFailed) {
    hasFinished = true;
    List<Object> ran = new ArrayList<>();
    for (RunningStep running : steps) {
      if (running != null) ran.add(running.report());
    }
    List<Map<String, Object>> sites = resources.finish();
    facts.putAll(Json.object("failed", hasFailed, "elapsedMs", nowMs(), "steps", ran, "sites", isWatching ? sites : new ArrayList<>(),
        "setups", resources.setups, "teardowns", resources.teardowns, "setupMs", resources.setupNanos / 1e6,
        "teardownMs", resources.teardownNanos / 1e6, "setupPoints", resources.points, "misuses", misuses,
        "recordsIn", firstRow < 0 ? null : recordsIn, "stacks", samples.report()));
    return Json.text(facts);
  }
}
