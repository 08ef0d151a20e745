// A typed Dataset filters, doubles each number and filters again, in Java: these are its two event logs.
// See map stay inside one WholeStageCodegen step, while mapPartitions cuts that step in two.
import static org.apache.spark.sql.functions.col;

import java.util.Iterator;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

public class TypedDataset {
  static Dataset<Long> withMap(Dataset<Long> numbers) {
    return numbers.map((MapFunction<Long, Long>) n -> n * 2, Encoders.LONG());
  }

  static Dataset<Long> withMapPartitions(Dataset<Long> numbers) {
    MapPartitionsFunction<Long, Long> doubled =
        rows ->
            new Iterator<Long>() {
              public boolean hasNext() {
                return rows.hasNext();
              }

              public Long next() {
                return rows.next() * 2;
              }
            };
    return numbers.mapPartitions(doubled, Encoders.LONG());
  }

  /** The one argument is map or mapPartitions. */
  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().appName(arguments[0]).getOrCreate();
    Dataset<Long> numbers = spark.range(0, 400_000_000L, 1, 8).filter(col("id").mod(3).notEqual(0));
    Dataset<Long> doubled = arguments[0].equals("map") ? withMap(numbers) : withMapPartitions(numbers);
    doubled.filter(col("value").mod(1000).equalTo(0)).write().format("noop").mode("overwrite").save();
    spark.stop();
  }
}
