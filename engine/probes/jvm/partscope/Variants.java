package partscope;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** The variants that Partscope derives from a job's `setup`, `transform` and `teardown`. */
final class Variants {
  private Variants() {}

  @SuppressWarnings("unchecked")
  static JavaRDD<Object> javaRddOf(Object records) {
    if (records instanceof Dataset) return (JavaRDD<Object>) ((Dataset<?>) records).javaRDD();
    return (JavaRDD<Object>) (records instanceof RDD ? (RDD<?>) records : ((JavaRDDLike<?, ?>) records).rdd()).toJavaRDD();
  }

  static <A, B> Iterator<B> mapped(Iterator<A> items, java.util.function.Function<A, B> function) {
    return new Iterator<B>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public B next() {
        return function.apply(items.next());
      }
    };
  }

  static Iterator<Object> flattened(Iterator<? extends Iterator<?>> groups) {
    return new Iterator<Object>() {
      private Iterator<?> group = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!group.hasNext() && groups.hasNext()) group = groups.next();
        return group.hasNext();
      }

      @Override
      public Object next() {
        hasNext();
        return group.next();
      }
    };
  }

  static void atTaskEnd(Runnable work) {
    TaskContext.get().addTaskCompletionListener((org.apache.spark.util.TaskCompletionListener) context -> work.run());
  }

  static Object withOwnResource(Job job, Row row) {
    Object resource = job.setUp();
    try {
      return job.transform(row, resource);
    } finally {
      job.tearDown(resource);
    }
  }

  private static Object forTheTask(Job job) {
    Object resource = job.setUp();
    atTaskEnd(() -> job.tearDown(resource));
    return resource;
  }

  private static Iterator<Object> lazily(Job job, Iterator<Row> rows) {
    Object resource = forTheTask(job);
    return mapped(rows, row -> job.transform(row, resource));
  }

  private static Iterator<Object> asList(Job job, Iterator<Row> rows) {
    List<Object> all = new ArrayList<>();
    lazily(job, rows).forEachRemaining(all::add);
    if (TaskProbe.current().isWatching) TaskProbe.current().hold(all, all.size(), null, null);
    return all.iterator();
  }

  private static Iterator<Object> inBatches(Job job, Iterator<Row> rows, int size) {
    Object resource = forTheTask(job);
    Method transform = job.method("transformBatch");
    boolean takesJavaList = transform.getParameterTypes()[0].isAssignableFrom(List.class);
    return flattened(new Iterator<Iterator<?>>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public Iterator<?> next() {
        List<Object> batch = new ArrayList<>();
        while (batch.size() < size && rows.hasNext()) batch.add(rows.next());
        return Scalas.itemsOf(Job.call(transform, takesJavaList ? batch : Scalas.listOf(batch), resource));
      }
    });
  }

  static JavaRDD<Object> onRdd(String name, Job job, JavaRDD<Row> rows, int batchSize, int pass) {
    switch (name) {
      case "map":
        return rows.map(row -> withOwnResource(job, row));
      case "mapPartitions":
        return rows.mapPartitions(some -> lazily(job, some));
      case "mapPartitions-list":
        return rows.mapPartitions(some -> asList(job, some));
      case "mapPartitions-batch":
        return rows.mapPartitions(some -> inBatches(job, some, batchSize));
      default:
        return rows.map(row -> job.transform(row, job.shared(pass)));
    }
  }

  /** `type` is that of the records that `transform` gives. */
  static Dataset<Row> onDataset(String name, Job job, Dataset<Row> rows, DataType type) {
    StructType schema = Rows.schemaOf(type);
    Encoder<Row> encoder = Encoders.row(schema);
    if (name.equals("dataset-map")) return rows.map((MapFunction<Row, Row>) row -> rowOf(withOwnResource(job, row), type, schema), encoder);
    return rows.mapPartitions((MapPartitionsFunction<Row, Row>) some -> mapped(lazily(job, some), record -> rowOf(record, type, schema)), encoder);
  }

  /** A tuple's parts may differ in type, so they become the fields `_1`, `_2` and so on. */
  static Object fieldsOf(Object record) {
    Object plain = new Records(false).plain(record, 0);
    if (!(plain instanceof List) || !(record instanceof Row || record.getClass().getName().startsWith("scala.Tuple"))) return plain;
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Object part : (List<?>) plain) fields.put("_" + (fields.size() + 1), part);
    return fields;
  }

  private static Row rowOf(Object record, DataType type, StructType schema) {
    return Rows.rowOf(fieldsOf(record), type, schema);
  }
}
