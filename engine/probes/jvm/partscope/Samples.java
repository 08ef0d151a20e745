package partscope;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sampled stacks of one task's thread. Each stands for the time since the one before. */
final class Samples {
  private static final int LIBRARY_FRAMES = 6;
  private static final int MAX_STACKS = 1000;
  private final TaskProbe probe;
  private final Map<List<Map<String, Object>>, Long> nanos = new HashMap<>();
  private long latestNanos = System.nanoTime();

  Samples(TaskProbe probe) {
    this.probe = probe;
  }

  private static String nameOf(StackTraceElement frame) {
    String method = frame.getMethodName();
    return method.startsWith("$anonfun$") || method.startsWith("lambda$") ? "lambda in " + method.split("\\$")[method.charAt(0) == '$' ? 2 : 1] : method;
  }

  /** A stack ends at the function of a step, since later steps only pull records through it. */
  void take() {
    StackTraceElement[] frames = probe.thread.getStackTrace();
    Deque<Map<String, Object>> stack = new ArrayDeque<>();
    int step = -1;
    for (int at = 0; at < frames.length && step < 0; at++) {
      // Below this, the user's line is only waiting for its next record.
      if (frames[at].getClassName().equals(PartitionInput.class.getName())) break;
      String place = Table.current.placeOf(frames[at]);
      if (place == null || frames[at].getMethodName().endsWith("$adapted")) continue;
      for (int inner = stack.isEmpty() ? Math.max(0, at - LIBRARY_FRAMES) : at; inner < at; inner++) {
        String owner = frames[inner].getClassName();
        if (!owner.startsWith("partscope.") && !owner.contains("$$Lambda")) stack.push(Json.object("name", owner + "." + frames[inner].getMethodName()));
      }
      stack.push(Json.object("name", nameOf(frames[at]), "place", place));
      step = Table.current.stepOf(frames[at]);
    }
    long now = System.nanoTime();
    synchronized (probe) {
      RunningStep running = step >= 0 ? probe.step(step) : stack.isEmpty() || probe.latestInput == null ? null : probe.latestInput.running;
      if (running != null) running.sampledNanos += now - latestNanos;
      List<Map<String, Object>> key = new ArrayList<>(stack);
      nanos.merge(nanos.size() < MAX_STACKS || nanos.containsKey(key) ? key : key.subList(0, Math.min(1, key.size())), now - latestNanos, Long::sum);
    }
    latestNanos = now;
  }

  List<Object> report() {
    List<Object> stacks = new ArrayList<>();
    nanos.forEach((frames, time) -> stacks.add(Json.object("frames", frames, "ms", time / 1e6)));
    return stacks;
  }
}
