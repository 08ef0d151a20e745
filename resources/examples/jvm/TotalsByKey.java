// Sales are added up by shop, in Java: after a shuffle of every record, or first within each partition.
// See 40,000 shuffled records become 80, for the same totals.
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import scala.Tuple2;

public class TotalsByKey {
  static final int partitions = 4;

  static List<Map<String, Integer>> data() {
    return IntStream.range(0, 40_000).mapToObj(n -> Map.of("shop", n % 20, "cents", n % 997)).collect(Collectors.toList());
  }

  public static JavaPairRDD<Long, Long> grouped(JavaRDD<Row> sales) {
    return sales
        .mapToPair(sale -> new Tuple2<Long, Long>(sale.getAs("shop"), sale.getAs("cents")))
        .groupByKey()
        .mapValues(amounts -> {
          long total = 0;
          for (long cents : amounts) total += cents;
          return total;
        });
  }

  public static JavaPairRDD<Long, Long> combinedFirst(JavaRDD<Row> sales) {
    return sales
        .mapPartitionsToPair(some -> {
          Map<Long, Long> totals = new HashMap<>();
          some.forEachRemaining(sale -> totals.merge(sale.getAs("shop"), sale.getAs("cents"), Long::sum));
          return totals.entrySet().stream().map(total -> new Tuple2<>(total.getKey(), total.getValue())).iterator();
        })
        .reduceByKey(Long::sum);
  }
}
