package partscope;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;

/** On the driver: fingerprints what a program's actions return and what it writes through Spark. */
final class Actions {
  private static final int MAX_OUTPUTS = 1000;
  private static final int METRICS_SECONDS = 10;
  static final List<Map<String, Object>> OUTPUTS = Collections.synchronizedList(new ArrayList<>());
  private static final ThreadLocal<Supplier<Map<String, Object>>> WRITING = new ThreadLocal<>();
  private static final ThreadLocal<ByteArrayOutputStream> SHOWN = new ThreadLocal<>();
  private static boolean isOn;

  private Actions() {}

  /** `show` prints through Scala's console, so that is read as it passes. */
  static void follow() {
    isOn = true;
    PrintStream console = System.out;
    PrintStream read = new PrintStream(new OutputStream() {
      @Override
      public void write(int one) {
        write(new byte[] {(byte) one}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int length) {
        if (SHOWN.get() != null) SHOWN.get().write(bytes, from, length);
        console.write(bytes, from, length);
      }
    }, true);
    System.setOut(read);
    scala.Console$.MODULE$.setOutDirect(read);
  }

  private static void note(Table.Site site, String action, Map<String, Object> facts) {
    Map<String, Object> output = Json.object("action", action, "place", site.place);
    output.putAll(OUTPUTS.size() < MAX_OUTPUTS - 1 ? facts : unseen("only the first " + (MAX_OUTPUTS - 1) + " actions are compared"));
    if (OUTPUTS.size() < MAX_OUTPUTS) OUTPUTS.add(output);
  }

  private static Map<String, Object> unseen(String reason) {
    return Json.object("unseen", reason);
  }

  private static Map<String, Object> factsOf(Fingerprint fingerprint, Long records) {
    if (fingerprint.opaque != null) return unseen("it holds " + fingerprint.opaque + ", whose content is hidden");
    Map<String, Object> facts = fingerprint.facts();
    facts.putAll(Json.object("records", records));
    return facts;
  }

  private static Map<String, Object> factsOf(Object result) {
    Fingerprint fingerprint = new Fingerprint();
    boolean isList = result instanceof List || result instanceof scala.collection.Seq || (result != null && result.getClass().isArray());
    (isList ? Scalas.itemsOf(result) : Collections.singleton(result).iterator()).forEachRemaining(fingerprint::add);
    return factsOf(fingerprint, isList ? fingerprint.records : null);
  }

  static void before(Table.Site site) {
    if (isOn && site.kind == Table.Kind.SHOW) SHOWN.set(new ByteArrayOutputStream());
  }

  static void after(Table.Site site, Object result) {
    if (!isOn || site.kind.compareTo(Table.Kind.RETURN) < 0) return;
    String action = site.call.substring(site.call.lastIndexOf('.') + 1).replace("AsList", "");
    if (site.kind == Table.Kind.RETURN) {
      note(site, action, factsOf(result));
    } else if (site.kind == Table.Kind.SHOW) {
      Map<String, Object> facts = factsOf(SHOWN.get().toString().split("\n"));
      facts.remove("records");
      note(site, action, facts);
      SHOWN.remove();
    } else if (site.kind == Table.Kind.UNSEEN) {
      note(site, action, unseen(action.startsWith("foreach") ? "it works by side effects" : "its records are not seen"));
    } else {
      Map<String, Object> facts = WRITING.get() == null ? null : WRITING.get().get();
      note(site, "write", facts == null ? unseen("Spark did not show the rows that it wrote") : facts);
      WRITING.remove();
    }
  }

  /** Spark's hash skips nulls and refuses maps. */
  private static Column sumOfHashes(StructType schema, boolean isRounded) {
    List<String> parts = new ArrayList<>();
    for (StructField field : schema.fields()) {
      String column = "`" + field.name().replace("`", "``") + "`";
      String kind = field.dataType().simpleString();
      boolean isNested = kind.contains("<") || kind.equals("variant");
      parts.add(isNested ? "to_json(struct(" + column + "))" : isRounded && kind.equals("double") ? "float(" + column + ")" : column);
      parts.add("isnull(" + column + ")");
    }
    return org.apache.spark.sql.functions.expr("sum(cast(xxhash64(" + String.join(", ", parts) + ") as decimal(20, 0)))").as(isRounded ? "rounded" : "exact");
  }

  /** Spark adds up the hashes as the rows pass on their way out, so nothing is computed twice. */
  static Dataset<?> observed(Dataset<?> rows) {
    if (!isOn || rows.isStreaming()) return rows;
    Observation observation = new Observation();
    Dataset<?> observed;
    try {
      observed = rows.observe(observation, org.apache.spark.sql.functions.expr("count(1)").as("rows"), sumOfHashes(rows.schema(), false), sumOfHashes(rows.schema(), true));
    } catch (Exception refused) {
      return rows;
    }
    WRITING.set(() -> metricsOf(observation, rows.schema().simpleString()));
    return observed;
  }

  /** Spark never answers for a write that it skipped, and counts no rows for a connector that runs the query itself. */
  private static Map<String, Object> metricsOf(Observation observation, String schema) {
    FutureTask<Map<String, Object>> answer = new FutureTask<>(observation::getAsJava);
    Thread waiting = new Thread(answer);
    waiting.setDaemon(true);
    waiting.start();
    try {
      Map<String, Object> metrics = answer.get(METRICS_SECONDS, TimeUnit.SECONDS);
      Object exact = factsOf(schema + metrics.get("exact")).get("ordered");
      return (Long) metrics.get("rows") == 0 ? Json.object("records", 0, "unseen", "Spark counted no rows")
          : Json.object("records", metrics.get("rows"), "ordered", exact, "unordered", exact, "rounded", factsOf(schema + metrics.get("rounded")).get("ordered"));
    } catch (Exception unanswered) {
      return null;
    }
  }

  static Object hashed(Object rdd) {
    if (!isOn) return rdd;
    JavaRDD<Object> records = Variants.javaRddOf(rdd);
    CollectionAccumulator<Fingerprint> parts = records.context().collectionAccumulator();
    JavaRDD<Object> hashed = records.mapPartitions(given -> {
      Fingerprint part = new Fingerprint();
      part.partition = TaskContext.getPartitionId();
      parts.add(part);
      return Variants.mapped(given, record -> {
        part.add(record);
        return record;
      });
    });
    WRITING.set(() -> {
      Fingerprint whole = Fingerprint.joined(parts.value());
      return factsOf(whole, whole.records);
    });
    return rdd instanceof RDD ? hashed.rdd() : hashed;
  }
}
