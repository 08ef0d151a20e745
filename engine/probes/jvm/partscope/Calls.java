package partscope;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.tree.MethodInsnNode;

/** Tells which calls are worth watching, by their class and method. */
final class Calls {
  static final String SCALA_ITERATOR = "scala/collection/Iterator";
  static final String JAVA_ITERATOR = "java/util/Iterator";
  private static final String DATA = "org/apache/spark/(rdd/\\w*RDD\\w*|api/java/Java\\w*RDD\\w*|sql/(classic/)?Dataset)\\.";
  private static final Map<Pattern, Table.Kind> KINDS = new LinkedHashMap<>();

  static {
    add(Table.Kind.CONNECT, "java/sql/DriverManager\\.getConnection.*", "java/sql/Driver\\.connect.*",
        "java/net/Socket\\.(<init>\\(L[^;]*(String|Address);I|connect).*", "javax/net/.*SocketFactory\\.createSocket\\(L.*",
        "java/nio/channels/SocketChannel\\.open\\(L.*");
    add(Table.Kind.BORROW, ".*DataSource\\.getConnection.*");
    add(Table.Kind.CLIENT, ".*/(KafkaProducer|KafkaConsumer|Jedis|JedisPool|JedisPooled|HikariDataSource|MongoClient)\\.<init>.*",
        "org/apache/hadoop/hbase/client/ConnectionFactory\\.createConnection.*", "com/mongodb/client/MongoClients\\.create.*",
        "java/net/http/HttpClient(\\$Builder)?\\.(newHttpClient|build).*", "okhttp3/OkHttpClient(\\.<init>|\\$Builder\\.build).*",
        "org/apache/(http|hc)/.*/HttpClient(s\\.create\\w+|Builder\\.build).*", ".*/(AmazonS3|S3|DynamoDb|Sqs)Client\\w*\\.(build|create|defaultClient)\\(.*");
    add(Table.Kind.COSTLY, ".*/(ObjectMapper|JsonMapper|SimpleDateFormat|DecimalFormat|Gson|Kryo|Yaml|StanfordCoreNLP)\\.<init>.*",
        "java/util/regex/Pattern\\.compile.*", "scala/util/matching/Regex\\.<init>.*", "scala/collection/.*String\\w+\\$?\\.r(\\$extension)?\\(.*",
        "java/time/format/DateTimeFormatter\\.ofPattern.*", "javax/xml/.*\\.new(Instance|DocumentBuilder)\\(.*",
        "javax/crypto/Cipher\\.getInstance.*", ".*/(GsonBuilder\\.create|JsonMapper\\$Builder\\.build|DatabaseReader\\$Builder\\.build).*");
    add(Table.Kind.ROUND_TRIP, "java/sql/\\w*Statement\\.execute.*", "java/sql/Connection\\.commit.*", "java/net/http/HttpClient\\.send\\(.*",
        "java/net/(Http)?URLConnection\\.getInputStream.*", "java/net/URL\\.openStream.*", "scala/io/Source\\$\\.fromURL.*",
        "org/apache/(http|hc)/.*HttpClient\\.execute.*", "okhttp3/Call\\.execute.*", "org/apache/hadoop/hbase/client/Table\\.(get|put|delete)\\(.*",
        "redis/clients/jedis/Jedis(Pooled)?\\.(?!close|pipelined|multi|<init>)\\w+\\(.*");
    String iterator = "scala/collection/(Iterator|TraversableOnce|IterableOnceOps)\\.";
    add(Table.Kind.COLLECT, iterator + "to(List|Array|Seq|Vector|Buffer|IndexedSeq|Set|Map)\\(.*",
        ".*/(Lists\\.newArrayList|IteratorUtils\\.toList|ImmutableList\\.copyOf)\\(Ljava/util/Iterator;.*");
    add(Table.Kind.READ_ALL, iterator + "(size|length|foreach|sum|count|foldLeft|fold|reduce|reduceLeft|m(in|ax)(By)?|mkString)\\(.*",
        "java/util/Iterator\\.forEachRemaining.*");
    add(Table.Kind.READ, iterator + "(map|flatMap|filter|filterNot|withFilter|collect|grouped|sliding|zipWithIndex|take|drop)\\(.*");
    add(Table.Kind.BUFFER, "java/util/(ArrayList|LinkedList|ArrayDeque)\\.<init>.*",
        "scala/collection/mutable/(Array|List)Buffer\\$?\\.(<init>|empty|apply\\(Lscala).*");
    add(Table.Kind.RETURN, DATA + "(collect(AsList|AsMap)?\\(\\)|(count|countByKey|countByValue|first|head|take|takeAsList|takeOrdered|top"
        + "|reduce|treeReduce|fold|aggregate|treeAggregate|sum|mean|min|max|lookup|isEmpty|tail)\\().*");
    add(Table.Kind.WRITE, "org/apache/spark/sql/DataFrameWriter\\.(save|parquet|csv|json|orc|text|xml|saveAsTable|insertInto)\\(.*");
    add(Table.Kind.SHOW, DATA + "show\\(.*");
    add(Table.Kind.SAVE_RDD, "org/apache/spark/(rdd/RDD|api/java/JavaRDD)\\.saveAs(Text|Object)File.*");
    add(Table.Kind.UNSEEN, DATA + "(foreach\\w*|toLocalIterator|saveAs\\w+)\\(.*", "org/apache/spark/sql/DataFrameWriter\\.jdbc.*",
        "org/apache/spark/sql/(DataFrameWriterV2|CreateTableWriter)\\.(create|replace|append|overwrite)\\w*\\(.*",
        "org/apache/spark/sql/streaming/DataStreamWriter\\.(start|toTable).*");
  }

  private Calls() {}

  private static void add(Table.Kind kind, String... calls) {
    KINDS.put(Pattern.compile(String.join("|", calls)), kind);
  }

  static Table.Kind kindOf(MethodInsnNode call) {
    String whole = call.owner + "." + call.name + call.desc;
    for (Map.Entry<Pattern, Table.Kind> entry : KINDS.entrySet()) {
      if (entry.getKey().matcher(whole).matches()) return entry.getValue();
    }
    return null;
  }

  /** As in `DriverManager.getConnection` or `new ObjectMapper`. */
  static String nameOf(MethodInsnNode call) {
    String owner = call.owner.substring(call.owner.lastIndexOf('/') + 1).replaceAll("\\$$", "").replace('$', '.');
    return call.name.equals("<init>") ? "new " + owner : owner + "." + call.name.replace("$extension", "");
  }

  /** The operator's name, if the call gives Spark a function to run in tasks. */
  static String operatorOf(MethodInsnNode call) {
    if (!call.owner.startsWith("org/apache/spark/")) return null;
    if (call.name.equals("udf") || call.name.equals("register")) return "udf";
    boolean isOperator = call.name.matches("(map|flatMap|filter|foreach|keyBy)(Values|ToPair|ToDouble|Groups|Partitions?(WithIndex|ToPair)?)?");
    return isOperator ? call.name : null;
  }

  static boolean isIterator(Type type) {
    return type.getSort() == Type.OBJECT && Arrays.asList(SCALA_ITERATOR, JAVA_ITERATOR).contains(type.getInternalName());
  }
}
