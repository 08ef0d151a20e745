package partscope;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskFailedReason;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/** Gives each task a probe, and brings its report to the driver by Spark's own messages, from a failed task too. */
public final class ProbePlugin implements SparkPlugin {
  private static final long SAMPLE_MS = 20;
  /** On the driver: each SparkContext so far, with its reports as JSON. */
  static final Map<SparkContext, Collection<String>> REPORTS = Collections.synchronizedMap(new LinkedHashMap<>());

  @Override
  public DriverPlugin driverPlugin() {
    Collection<String> reports = new ConcurrentLinkedQueue<>();
    return new DriverPlugin() {
      @Override
      public Map<String, String> init(SparkContext context, PluginContext plugin) {
        REPORTS.put(context, reports);
        return Collections.emptyMap();
      }

      @Override
      public Object receive(Object report) {
        return reports.add((String) report);
      }
    };
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new OnExecutor();
  }

  private static final class OnExecutor implements ExecutorPlugin {
    private final Map<Thread, TaskProbe> running = new ConcurrentHashMap<>();
    private final Thread sampler = new Thread(this::sample, "partscope-sampler");
    private PluginContext plugin;

    @Override
    public void init(PluginContext context, Map<String, String> settings) {
      plugin = context;
      sampler.setDaemon(true);
      sampler.start();
    }

    private void sample() {
      try {
        while (true) {
          Thread.sleep(SAMPLE_MS);
          for (TaskProbe probe : running.values()) {
            if (probe.isProgram) probe.samples.take();
          }
        }
      } catch (InterruptedException ended) {
        // The executor is shutting down.
      }
    }

    @Override
    public void shutdown() {
      sampler.interrupt();
    }

    @Override
    public void onTaskStart() {
      Table.loadIfShipped();
      running.put(Thread.currentThread(), new TaskProbe(TaskContext.get(), plugin.executorID()));
    }

    @Override
    public void onTaskSucceeded() {
      end(false);
    }

    @Override
    public void onTaskFailed(TaskFailedReason reason) {
      end(true);
    }

    /** Waits for the driver's answer, so that the report is there before the task counts as done. */
    private void end(boolean hasFailed) {
      TaskProbe probe = running.remove(Thread.currentThread());
      boolean wasInterrupted = Thread.interrupted();
      try {
        if (probe != null) plugin.ask(probe.finish(hasFailed));
      } catch (Exception lost) {
        // The driver marks a task that has no report as not counted.
      }
      if (wasInterrupted) Thread.currentThread().interrupt();
    }
  }
}
