package partscope;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** What spark-submit runs for a job. It answers the same calls as the Python driver. */
public final class RunJob {
  static final String DEADLINE_PROPERTY = "partscope.deadline";
  static final String HEAP_PROPERTY = "partscope.heapLimit";
  private static final int ORDER_POINTS = 1200;
  private static final int SCHEMA_ROWS = 100;
  private static final long KILL_MS = 4000;
  private final Link link;
  private final Map<String, Method> ownVariants = new LinkedHashMap<>();
  private final Set<Object> keptRdds = new HashSet<>();
  private Path folder;
  private SparkSession spark;
  private Job job;
  private JobData data;
  private DataType resultType;
  private int passes;

  private RunJob(Link link) {
    this.link = link;
  }

  public static void main(String[] unused) throws Exception {
    RunJob driver = new RunJob(new Link());
    driver.link.serve(driver::answer);
  }

  private Object answer(String call, JsonNode arguments) throws Exception {
    switch (call) {
      case "start_spark":
        folder = Paths.get(arguments.get("folder").asText());
        return Json.object();
      case "import_job":
        return importJob(Paths.get(arguments.get("classes").asText()), arguments.get("className").asText());
      case "load":
        return load(arguments);
      case "run_pass":
        return runPass(arguments);
      case "release":
        return Files.deleteIfExists(folder.resolve("output-" + arguments.get("capture").asInt()));
      default:
        Job.call(job.method("afterAll"));
        return Json.object();
    }
  }

  private Object importJob(Path classes, String stem) throws IOException {
    Rewriter rewriter = new Rewriter(classes, Collections.emptyList());
    String name = rewriter.classNames().stream().filter(one -> ("." + one).endsWith("." + stem)).findFirst()
        .orElseThrow(() -> new Failures.BadInput("The job must define an object or a public class that is named " + stem + "."));
    rewriter.watchJob(name);
    job = new Job(name, rewriter.table.add(Table.Kind.SETUP, null, "setup"), rewriter.table.add(Table.Kind.TEARDOWN, null, "teardown"));
    Application.prepare(rewriter, folder);
    spark = SparkSession.builder().getOrCreate();
    List<String> exports = new ArrayList<>();
    for (Method method : job.methods()) {
      exports.add(method.getName().equals("afterAll") ? "after_all" : method.getName());
      boolean takesRows = method.getParameterCount() == 1 && Arrays.asList(RDD.class, JavaRDD.class, Dataset.class).contains(method.getParameterTypes()[0]);
      if (takesRows && Modifier.isPublic(method.getModifiers())) ownVariants.put(method.getName(), method);
    }
    if (job.value("sql") != null) exports.add("sql");
    Object own = job.method("data") != null && job.method("data").getReturnType() != String.class ? (Object) true : job.value("data");
    List<String> state = job.stateFields();
    if (!state.isEmpty()) rewriter.warnings.add(stem + " has static state (" + String.join(", ", state) + "), which the JVM keeps from one pass to the next. If passes fill it, later ones do less work than a real run.");
    return Json.object("exports", exports, "ownVariants", ownVariants.keySet(), "compare", new Records(false).plain(job.value("compare"), 0),
        "partitions", job.value("partitions"), "heapLimitMb", job.value("heapLimitMb"), "data", own == null || own instanceof String ? own : true, "warnings", rewriter.warnings);
  }

  private Object load(JsonNode arguments) throws IOException {
    configure("timed", 0, 0);
    boolean isFirst = data == null;
    if (arguments.hasNonNull("remote") && arguments.get("is_new").asBoolean()) {
      data = new JobData(spark, arguments.get("remote"));
    } else if (arguments.hasNonNull("local")) {
      try (Stream<String> lines = Files.lines(Paths.get(arguments.get("local").get("path").asText()))) {
        data = new JobData(spark, Variants.flattened(Variants.mapped(lines.iterator(), line -> ((List<?>) Json.parse(line, List.class)).iterator())), folder);
      }
    } else if (isFirst) {
      Iterator<?> own = Scalas.itemsOf(job.value("data"));
      data = new JobData(spark, own == null ? Collections.emptyIterator() : Variants.mapped(own, Variants::fieldsOf), folder);
    }
    List<Long> bounds = new ArrayList<>();
    arguments.get("bounds").forEach(bound -> bounds.add(bound.asLong()));
    data.cut(arguments.hasNonNull("partitions") ? arguments.get("partitions").asInt() : null, bounds);
    if (isFirst && job.method("beforeAll") != null) Job.call(job.method("beforeAll"), Files.createDirectory(folder.resolve("job")).toString());
    keepCached();
    List<Object> columns = new ArrayList<>();
    for (StructField field : data.schema.fields()) columns.add(Json.object("name", field.name(), "type", field.dataType().simpleString()));
    return Json.object("rows", data.rows, "partitions", data.partitions, "columns", columns, "fingerprint", data.fingerprint.facts().get("ordered"),
        "cores", spark.sparkContext().defaultParallelism());
  }

  private Map<Integer, JavaRDD<?>> cached() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext()).getPersistentRDDs();
  }

  private void keepCached() {
    keptRdds.addAll(cached().keySet());
  }

  private void configure(String kind, long deadline, long heapLimitBytes) {
    spark.sparkContext().setLocalProperty(TaskProbe.KIND_PROPERTY, kind);
    spark.sparkContext().setLocalProperty(DEADLINE_PROPERTY, String.valueOf(deadline));
    spark.sparkContext().setLocalProperty(HEAP_PROPERTY, String.valueOf(heapLimitBytes));
  }

  /** The work that a variant on a Dataset needs once, and that is no part of its pass. */
  private void prepare(String variant) {
    Method own = ownVariants.get(variant);
    configure("timed", 0, 0);
    if (own != null ? own.getParameterTypes()[0] == Dataset.class : variant.matches("dataset-.*|builtin")) data.frame();
    keepCached();
    if (own != null || !variant.startsWith("dataset-") || resultType != null) return;
    Job sent = job;
    DataType type = DataTypes.NullType;
    for (String result : data.rdd().map(row -> Json.text(Variants.fieldsOf(Variants.withOwnResource(sent, row)))).take(SCHEMA_ROWS)) {
      type = Rows.typeOf(Json.parse(result, Object.class), type);
    }
    resultType = type;
  }

  /** An RDD, a Dataset, or what an action of the variant's own gave. */
  private Object build(String variant, int batchSize) {
    Method own = ownVariants.get(variant);
    if (own != null) {
      Class<?> wanted = own.getParameterTypes()[0];
      return Job.call(own, wanted == Dataset.class ? data.frame() : wanted == RDD.class ? data.rdd().rdd() : data.rdd());
    }
    if (variant.startsWith("dataset-")) return Variants.onDataset(variant, job, data.frame(), resultType);
    if (!variant.equals("builtin")) return Variants.onRdd(variant, job, data.rdd(), batchSize, passes);
    data.frame().createOrReplaceTempView("input");
    return spark.sql((String) job.value("sql"));
  }

  private Map<String, Object> consume(String variant, Object made, String kind) throws IOException {
    if (kind.equals("timed") && made instanceof Dataset) {
      ((Dataset<?>) made).write().format("noop").mode("overwrite").save();
      return Json.object();
    }
    boolean isOneToOne = !ownVariants.containsKey(variant);
    JavaRDD<Object> records = made instanceof Dataset || made instanceof RDD || made instanceof JavaRDDLike ? Variants.javaRddOf(made) : null;
    if (isOneToOne && variant.startsWith("dataset-") && !(resultType instanceof StructType)) records = records.map(row -> ((Row) row).get(0));
    boolean isNothing = made == null || made == scala.runtime.BoxedUnit.UNIT;
    Iterator<?> given = records != null || isNothing ? Collections.emptyIterator() : Optional.<Iterator<?>>ofNullable(Scalas.itemsOf(made)).orElse(Collections.singleton(made).iterator());
    Path path = kind.equals("output") || kind.equals("capture") ? folder.resolve("output-" + passes) : null;
    Fingerprint whole;
    if (path != null) {
      whole = Inspection.write(records == null ? Variants.mapped(given, new Records(false)::json) : records.map(record -> new Records(false).json(record)).toLocalIterator(), path);
    } else if (records == null) {
      whole = Inspection.inspect(given, 0, false).next();
    } else {
      int points = kind.equals("inspection") ? Math.max(4, ORDER_POINTS / Math.max(1, records.getNumPartitions())) : 0;
      whole = Fingerprint.joined((kind.equals("timed") ? records.mapPartitions(Inspection::drain) : records.mapPartitions(some -> Inspection.inspect(some, points, isOneToOne))).collect());
    }
    if (kind.equals("timed")) return Json.object("recordsOut", whole.records);
    Map<String, Object> fingerprint = Json.object("ordered", whole.facts().get("ordered"), "unordered", whole.facts().get("unordered"), "by", "jvm", "opaque", whole.opaque);
    return Json.object("recordsOut", whole.records, "fingerprint", fingerprint, "outputPath", path == null ? null : path.toString(),
        "preview", whole.preview.subList(0, Math.min(Inspection.PREVIEW_RECORDS, whole.preview.size())));
  }

  /** The end of all that has happened so far. */
  private File settledLog() throws java.util.concurrent.TimeoutException {
    spark.sparkContext().listenerBus().waitUntilEmpty(30_000);
    return Application.logOf(spark.sparkContext(), folder);
  }

  /** The tasks of a failed or cancelled job run on for a while, and would disturb the next pass. */
  private void awaitTasks() {
    long deadline = System.currentTimeMillis() + KILL_MS;
    while (System.currentTimeMillis() < deadline && Arrays.stream(spark.sparkContext().statusTracker().getExecutorInfos()).anyMatch(one -> one.numRunningTasks() > 0)) Link.pause(50);
  }

  private Object runPass(JsonNode arguments) throws Exception {
    String variant = arguments.get("variant").asText();
    String kind = arguments.get("kind").asText();
    Map<String, Object> outcome = Json.object("number", ++passes, "accumulators", new ArrayList<>(), "operators", new ArrayList<>());
    long logStart = settledLog().length();
    long began = System.nanoTime();
    try {
      prepare(variant);
      logStart = settledLog().length();
      Application.takeReports(spark.sparkContext());
      long deadline = arguments.hasNonNull("seconds") ? System.currentTimeMillis() + (long) (1000 * arguments.get("seconds").asDouble()) : 0;
      configure(kind, deadline, arguments.get("heap_limit_bytes").asLong());
      link.send("began", true);
      began = System.nanoTime();
      Object made = build(variant, arguments.get("batch_size").asInt());
      outcome.put("isDataFrame", made instanceof Dataset);
      outcome.putAll(consume(variant, made, kind));
    } catch (Exception | LinkageError error) {
      outcome.putAll(link.wasInterrupted ? Json.object("interrupted", true) : Json.object("failure", Failures.describe(error)));
    }
    outcome.put("wallMs", (System.nanoTime() - began) / 1e6);
    if (!outcome.containsKey("isDataFrame") || outcome.containsKey("failure") || link.wasInterrupted) awaitTasks();
    // What one pass has cached must not speed up the next.
    spark.catalog().clearCache();
    cached().forEach((id, rdd) -> {
      if (!keptRdds.contains(id)) rdd.unpersist(true);
    });
    File log = settledLog();
    outcome.putAll(Json.object("log", Json.object("path", log.getPath(), "start", logStart, "bytes", log.length()), "reports", Application.takeReports(spark.sparkContext())));
    return outcome;
  }
}
