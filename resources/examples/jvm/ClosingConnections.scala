// A lazy iterator reads from a database after the function that made it has returned, in Scala.
// See tooEarly fail and never leave 4 connections open, while atTaskEnd closes all 4.
import java.sql.{Connection, DriverManager}
import org.apache.spark.TaskContext
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.Row

object ClosingConnections {
  val partitions = 4

  def data(): Seq[Map[String, Int]] = (1 to 400).map(n => Map("id" -> (1 + n % 3)))

  // Derby comes with Spark, and here keeps its database in memory and writes no log.
  def setup(): Connection = {
    System.setProperty("derby.stream.error.method", "java.io.OutputStream.nullOutputStream")
    DriverManager.getConnection("jdbc:derby:memory:users;create=true")
  }

  def teardown(db: Connection): Unit = db.close()

  private def nameOf(row: Row, db: Connection): String = {
    val query = db.prepareStatement("SELECT name FROM (VALUES (1, 'Ada'), (2, 'Grace'), (3, 'Edsger')) AS users (id, name) WHERE id = ?")
    try {
      query.setLong(1, row.getAs[Long]("id"))
      val found = query.executeQuery()
      found.next()
      found.getString(1)
    } finally query.close()
  }

  def atTaskEnd(rows: RDD[Row]): RDD[String] = rows.mapPartitions { some =>
    val db = setup()
    TaskContext.get().addTaskCompletionListener[Unit](_ => teardown(db))
    some.map(nameOf(_, db))
  }

  def never(rows: RDD[Row]): RDD[String] = rows.mapPartitions { some =>
    val db = setup()
    some.map(nameOf(_, db))
  }

  def tooEarly(rows: RDD[Row]): RDD[String] = rows.mapPartitions { some =>
    val db = setup()
    val names = some.map(nameOf(_, db))
    teardown(db) // Wrong: `map` is lazy, so no name has been read yet.
    names
  }
}
