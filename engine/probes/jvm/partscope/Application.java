package partscope;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.SparkContext;
import org.apache.spark.util.MutableURLClassLoader;

/** What a job's driver and a program's share: the settings that start the probe, and its reports. */
final class Application {
  private Application() {}

  private static void append(String property, String value) {
    String earlier = System.getProperty(property, "");
    System.setProperty(property, earlier.isEmpty() ? value : earlier + "," + value);
  }

  /** Every SparkContext that is made from now on runs the user's watched classes, with the probe and an event log. */
  static ClassLoader prepare(Rewriter rewriter, Path folder) throws IOException {
    Path jar = folder.resolve("partscope-watched.jar");
    rewriter.write(jar);
    Table.current = rewriter.table;
    MutableURLClassLoader loader = (MutableURLClassLoader) Thread.currentThread().getContextClassLoader();
    loader.addURL(jar.toUri().toURL());
    append("spark.jars", jar.toUri().toString());
    append("spark.plugins", ProbePlugin.class.getName());
    System.setProperty("spark.eventLog.enabled", "true");
    System.setProperty("spark.eventLog.compress", "false");
    System.setProperty("spark.eventLog.rolling.enabled", "false");
    System.setProperty("spark.eventLog.dir", Files.createDirectories(folder.resolve("events-0")).toUri().toString());
    return loader;
  }

  static List<SparkContext> contexts() {
    synchronized (ProbePlugin.REPORTS) {
      return new ArrayList<>(ProbePlugin.REPORTS.keySet());
    }
  }

  static List<SparkContext> running() {
    return contexts().stream().filter(context -> !context.isStopped()).collect(Collectors.toList());
  }

  static List<JsonNode> takeReports(SparkContext context) {
    List<JsonNode> reports = new ArrayList<>();
    for (Iterator<String> waiting = ProbePlugin.REPORTS.get(context).iterator(); waiting.hasNext(); waiting.remove()) {
      reports.add(Json.parse(waiting.next(), JsonNode.class));
    }
    return reports;
  }

  /** Null if the program has turned the log off, or sent it elsewhere. */
  static File logOf(SparkContext context, Path folder) {
    File[] logs = folder.resolve("events-0").toFile().listFiles((parent, name) -> name.startsWith(String.valueOf(context.applicationId())));
    return logs == null || logs.length == 0 ? null : logs[0];
  }
}
