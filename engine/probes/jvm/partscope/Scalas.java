package partscope;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/** Between Scala's collections and Java's, in the way that Scala 2.12 and 2.13 share. */
@SuppressWarnings("deprecation")
final class Scalas {
  private Scalas() {}

  static Object asScala(Iterator<?> items) {
    return scala.collection.JavaConverters.asScalaIterator(items);
  }

  /** Of a collection, an array or an iterator of either language. Null for anything else. */
  static Iterator<?> itemsOf(Object value) {
    if (value instanceof scala.collection.Iterator) return scala.collection.JavaConverters.asJavaIterator((scala.collection.Iterator<?>) value);
    if (value instanceof scala.collection.Iterable) return itemsOf(((scala.collection.Iterable<?>) value).iterator());
    if (value instanceof Iterator) return (Iterator<?>) value;
    if (value instanceof Collection) return ((Collection<?>) value).iterator();
    if (value == null || !value.getClass().isArray()) return null;
    return java.util.stream.IntStream.range(0, Array.getLength(value)).mapToObj(at -> Array.get(value, at)).iterator();
  }

  static int sizeOf(Object collection) {
    if (collection instanceof Collection) return ((Collection<?>) collection).size();
    return collection instanceof scala.collection.Seq ? ((scala.collection.Seq<?>) collection).length() : 0;
  }

  static scala.collection.immutable.List<Object> listOf(List<Object> items) {
    return scala.collection.JavaConverters.asScalaBuffer(items).toList();
  }
}
