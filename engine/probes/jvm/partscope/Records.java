package partscope;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Row;

/** Any record as JSON, in the forms that the other backends write. */
final class Records {
  private static final long LARGEST_EXACT = (1L << 53) - 1;
  private static final int MAX_DEPTH = 40;
  private static final int LONGEST_SAMPLE = 1000;
  /** A kind of value whose content could not be read, if one has been met. */
  String opaque;
  private final boolean sortsKeys;

  Records(boolean sortsKeys) {
    this.sortsKeys = sortsKeys;
  }

  static String sample(Object record) {
    String text = new Records(false).json(record);
    return text.length() <= LONGEST_SAMPLE ? text : text.substring(0, LONGEST_SAMPLE) + "\u2026";
  }

  /** Null for a value that cannot change, or cannot be read. */
  static String quietly(Object record) {
    try {
      return record instanceof Comparable ? null : new Records(false).json(record);
    } catch (RuntimeException error) {
      return null;
    }
  }

  String json(Object record) {
    return Json.text(plain(record, 0));
  }

  private static Object number(Number value) {
    double real = value instanceof Float ? Double.parseDouble(value.toString()) : value.doubleValue();
    if (Double.isNaN(real) || Double.isInfinite(real)) return value.toString();
    boolean isFloating = value instanceof Double || value instanceof Float;
    if (!isFloating && BigDecimal.valueOf(real).compareTo(new BigDecimal(value.toString())) != 0) return value.toString();
    if (real != Math.rint(real)) return real;
    return Math.abs(real) <= LARGEST_EXACT ? (Object) (long) real : isFloating ? (Object) real : value.toString();
  }

  Object plain(Object value, int depth) {
    if (value == null || value instanceof String || value instanceof Boolean) return value;
    if (value instanceof Number) return number((Number) value);
    if (value instanceof byte[]) return Base64.getEncoder().encodeToString((byte[]) value);
    if (value instanceof scala.Option) return ((scala.Option<?>) value).isEmpty() ? null : plain(((scala.Option<?>) value).get(), depth);
    if (value instanceof Optional) return plain(((Optional<?>) value).orElse(null), depth);
    String type = value.getClass().getName();
    // Reading an iterator would use it up.
    if (depth > MAX_DEPTH || value instanceof Iterator || value instanceof scala.collection.Iterator) return hidden(type);
    if (value instanceof Row) return row((Row) value, depth);
    if (value instanceof Map || value instanceof scala.collection.Map) return map(value, depth);
    Iterator<?> items = Scalas.itemsOf(type.startsWith("scala.Tuple") ? ((scala.Product) value).productIterator() : value instanceof Iterable ? ((Iterable<?>) value).iterator() : value);
    if (items == null) return fields(value, depth);
    List<Object> list = new ArrayList<>();
    items.forEachRemaining(item -> list.add(plain(item, depth + 1)));
    if (value instanceof Set || value instanceof scala.collection.Set) list.sort(Comparator.comparing(Json::text));
    return list;
  }

  private String hidden(String type) {
    opaque = "an object of the class " + type;
    return type;
  }

  private Map<String, Object> members() {
    return sortsKeys ? new TreeMap<>() : new LinkedHashMap<>();
  }

  private Object row(Row row, int depth) {
    List<Object> values = new ArrayList<>();
    for (int at = 0; at < row.size(); at++) values.add(plain(row.get(at), depth + 1));
    if (row.schema() == null || (row.size() > 0 && row.schema().fieldNames()[0].equals("_1"))) return values;
    Map<String, Object> members = members();
    for (String name : row.schema().fieldNames()) members.put(name, values.get(members.size()));
    return members;
  }

  private Object map(Object value, int depth) {
    List<List<Object>> pairs = new ArrayList<>();
    if (value instanceof Map) {
      ((Map<?, ?>) value).forEach((key, item) -> pairs.add(Arrays.asList(plain(key, depth + 1), plain(item, depth + 1))));
    } else {
      Scalas.itemsOf(value).forEachRemaining(pair -> pairs.add(new ArrayList<>((List<?>) plain(pair, depth))));
    }
    if (!pairs.stream().allMatch(pair -> pair.get(0) instanceof String)) {
      pairs.sort(Comparator.comparing(Json::text));
      return pairs;
    }
    Map<String, Object> members = members();
    pairs.forEach(pair -> members.put((String) pair.get(0), pair.get(1)));
    return members;
  }

  /** Of a case class, a bean or a record. The JDK's own classes, such as dates, spell themselves. */
  private Object fields(Object value, int depth) {
    String name = value.getClass().getName();
    if (name.matches("(java|javax|scala\\.runtime|org\\.apache)\\..*") || value instanceof Enum) {
      return value.toString().startsWith(name + "@") ? hidden(name) : value.toString();
    }
    Map<String, Object> members = members();
    for (Class<?> type = value.getClass(); type != null && !type.getName().startsWith("java."); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) != 0 || field.isSynthetic() || field.getName().startsWith("$")) continue;
        try {
          field.setAccessible(true);
          members.put(field.getName(), plain(field.get(value), depth + 1));
        } catch (IllegalAccessException | RuntimeException error) {
          return hidden(name);
        }
      }
    }
    return members.isEmpty() && value instanceof scala.Product ? value.toString() : members;
  }
}
