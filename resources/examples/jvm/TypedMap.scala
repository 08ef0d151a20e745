// A typed Dataset filters, doubles each number and filters again, live on your Spark.
// See map stay inside one WholeStageCodegen step, while mapPartitions cuts that step in two.
import org.apache.spark.sql.{DataFrame, Dataset, Encoders}

object TypedMap {
  val partitions = 4

  def data(): Seq[Map[String, Int]] = (0 until 2000).map(n => Map("block" -> n))

  private def numbers(blocks: DataFrame): Dataset[Long] =
    blocks.selectExpr("explode(sequence(block * 5000, block * 5000 + 4999)) AS id").where("id % 3 != 0").as(Encoders.scalaLong)

  def withMap(blocks: DataFrame): Dataset[Long] =
    numbers(blocks).map((n: Long) => n * 2)(Encoders.scalaLong).where("value % 1000 = 0")

  def withMapPartitions(blocks: DataFrame): Dataset[Long] =
    numbers(blocks).mapPartitions((some: Iterator[Long]) => some.map(_ * 2))(Encoders.scalaLong).where("value % 1000 = 0")
}
