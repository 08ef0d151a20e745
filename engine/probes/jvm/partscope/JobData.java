package partscope;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A job's dataset. Spark copies a local file's rows to each executor once, and a task reads its own range of them. */
final class JobData {
  /** Small, because a task parses a whole chunk at once. */
  private static final int CHUNK_ROWS = 128;
  long rows;
  int partitions;
  StructType schema;
  final Fingerprint fingerprint = new Fingerprint();
  private final SparkSession spark;
  private final List<Long> offsets = new ArrayList<>();
  private DataType type = DataTypes.NullType;
  private String fileName;
  private Dataset<Row> remote;
  private Dataset<Row> frame;
  private JavaRDD<Row> rdd;

  /** `records` are plain values. */
  JobData(SparkSession spark, Iterator<?> records, Path folder) throws IOException {
    this.spark = spark;
    fileName = "partscope-rows-" + UUID.randomUUID() + ".json";
    try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(folder.resolve(fileName)))) {
      for (long offset = 0; records.hasNext(); ) {
        List<Object> chunk = new ArrayList<>();
        while (chunk.size() < CHUNK_ROWS && records.hasNext()) chunk.add(records.next());
        for (Object record : chunk) type = Rows.typeOf(record, type);
        String text = Json.text(chunk);
        byte[] line = (text + "\n").getBytes(StandardCharsets.UTF_8);
        fingerprint.add(text.hashCode());
        file.write(line);
        offsets.add(offset);
        offset += line.length;
        rows += chunk.size();
      }
    }
    schema = Rows.schemaOf(type);
    spark.sparkContext().addFile(folder.resolve(fileName).toUri().toString());
  }

  /** An address, which Spark reads for itself. */
  JobData(SparkSession spark, JsonNode address) {
    this.spark = spark;
    Map<String, String> options = new HashMap<>();
    address.get("options").fieldNames().forEachRemaining(name -> options.put(name, address.get("options").get(name).asText()));
    remote = spark.read().options(options).format(address.get("kind").asText()).load(address.get("uri").asText());
    rows = remote.count();
    schema = remote.schema();
    fingerprint.add(Arrays.asList(remote.inputFiles(), rows));
  }

  /** As the thread engine cuts it. `bounds` are the first row of each partition, and then the count of rows. */
  void cut(Integer wanted, List<Long> bounds) {
    if (remote != null) {
      frame = wanted == null || wanted == remote.rdd().getNumPartitions() ? remote : remote.repartition(wanted).localCheckpoint();
      rdd = frame.javaRDD();
      partitions = rdd.getNumPartitions();
      return;
    }
    for (int at = bounds.isEmpty() ? 0 : Integer.MAX_VALUE; at <= wanted; at++) bounds.add(at * rows / wanted);
    List<long[]> ranges = new ArrayList<>();
    for (int at = 0; at + 1 < bounds.size(); at++) {
      long first = bounds.get(at);
      ranges.add(new long[] {first, bounds.get(at + 1) - first, first < rows ? offsets.get((int) (first / CHUNK_ROWS)) : 0});
    }
    partitions = ranges.size();
    frame = null;
    String name = fileName;
    DataType kind = type;
    rdd = JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(ranges, partitions).flatMap(range -> new Reading(name, range, kind));
  }

  JavaRDD<Row> rdd() {
    return rdd;
  }

  /** Kept in the executors, so that a pass over it parses nothing. */
  Dataset<Row> frame() {
    if (frame == null) frame = spark.createDataFrame(rdd, schema).localCheckpoint();
    return frame;
  }

  private static final class Reading implements Iterator<Row> {
    private final TaskProbe probe = TaskProbe.current();
    private final long deadline = Long.parseLong(Optional.ofNullable(TaskContext.get().getLocalProperty(RunJob.DEADLINE_PROPERTY)).orElse("0"));
    private final long heapLimit = Long.parseLong(Optional.ofNullable(TaskContext.get().getLocalProperty(RunJob.HEAP_PROPERTY)).orElse("0"));
    private final BufferedReader lines;
    private final DataType type;
    private final StructType schema;
    private Iterator<?> chunk = Collections.emptyIterator();
    private int skipped;
    private long left;

    Reading(String name, long[] range, DataType type) throws IOException {
      FileInputStream file = new FileInputStream(SparkFiles.get(name));
      file.getChannel().position(range[2]);
      lines = new BufferedReader(new InputStreamReader(file, StandardCharsets.UTF_8));
      Variants.atTaskEnd(() -> {
        org.apache.commons.io.IOUtils.closeQuietly(lines, error -> {});
        if (heapLimit > 0 && probe.heldBytes > heapLimit) probe.facts.put("breachBytes", probe.heldBytes);
      });
      this.type = type;
      schema = Rows.schemaOf(type);
      skipped = (int) (range[0] % CHUNK_ROWS);
      left = range[1];
      probe.firstRow = range[0];
      probe.facts.putAll(Json.object("readsDataset", true, "offered", left));
    }

    @Override
    public boolean hasNext() {
      // A task that fails shows no pace, so at the deadline its input is ended instead.
      if (left > 0 && deadline > 0 && System.currentTimeMillis() > deadline) {
        probe.facts.put("stopped", true);
        left = 0;
      }
      probe.hasInputEnded = left == 0;
      return left > 0;
    }

    @Override
    public Row next() {
      if (left == 0) throw new NoSuchElementException("next on empty iterator");
      if (!chunk.hasNext()) {
        try {
          List<?> records = Json.parse(lines.readLine(), List.class);
          chunk = records.listIterator(skipped);
          skipped = 0;
        } catch (IOException error) {
          throw new UncheckedIOException(error);
        }
      }
      left--;
      probe.recordsIn++;
      return Rows.rowOf(chunk.next(), type, schema);
    }
  }
}
