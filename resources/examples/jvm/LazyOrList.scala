// Each of 100,000 readings grows into 64 features, under a heap limit of 16 MB, in Scala.
// See the lazy iterator hold nothing, while the variant that calls toList passes the limit and fails.
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.Row

object LazyOrList {
  val partitions = 2
  val heapLimitMb = 16

  def data(): Iterator[Map[String, Double]] = Iterator.tabulate(100000)(n => Map("value" -> (n % 1000 + 0.5) / 1000))

  private def features(row: Row): Array[Double] = {
    val value = row.getAs[Double]("value")
    Array.tabulate(64)(k => math.abs(value - k / 64.0))
  }

  def lazily(rows: RDD[Row]): RDD[Double] = rows.mapPartitions(_.map(features).map(_.sum))

  def asList(rows: RDD[Row]): RDD[Double] = rows.mapPartitions(_.map(features).toList.iterator.map(_.sum))
}
