package partscope;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Makes Spark's rows of plain values, and finds the schema that holds them. */
final class Rows {
  /** The key under which Partscope's readers write binary values. */
  private static final String BYTES = "\0bytes";

  private Rows() {}

  /** The type that holds both `value` and the values that `earlier` holds. Text holds anything. */
  static DataType typeOf(Object value, DataType earlier) {
    boolean isFirst = earlier == DataTypes.NullType;
    if (value == null) return earlier;
    if (value instanceof Map && ((Map<?, ?>) value).containsKey(BYTES)) return DataTypes.BinaryType;
    if (value instanceof Map && (isFirst || earlier instanceof StructType)) {
      Map<String, DataType> members = new LinkedHashMap<>();
      for (StructField field : isFirst ? new StructField[0] : ((StructType) earlier).fields()) members.put(field.name(), field.dataType());
      ((Map<?, ?>) value).forEach((key, item) -> members.put((String) key, typeOf(item, members.getOrDefault(key, DataTypes.NullType))));
      List<StructField> fields = new ArrayList<>();
      members.forEach((key, type) -> fields.add(DataTypes.createStructField(key, type, true)));
      return DataTypes.createStructType(fields);
    }
    if (value instanceof List && (isFirst || earlier instanceof ArrayType)) {
      DataType items = isFirst ? earlier : ((ArrayType) earlier).elementType();
      for (Object item : (List<?>) value) items = typeOf(item, items);
      return DataTypes.createArrayType(items);
    }
    if (value instanceof Number && (isFirst || earlier == DataTypes.LongType || earlier == DataTypes.DoubleType)) {
      return earlier != DataTypes.DoubleType && (value instanceof Long || value instanceof Integer) ? DataTypes.LongType : DataTypes.DoubleType;
    }
    return value instanceof Boolean && (isFirst || earlier == DataTypes.BooleanType) ? DataTypes.BooleanType : DataTypes.StringType;
  }

  /** A record that has no fields is a row with the one column `value`. */
  static StructType schemaOf(DataType type) {
    return type instanceof StructType ? (StructType) type : new StructType().add("value", type);
  }

  static Row rowOf(Object record, DataType type, StructType schema) {
    return (Row) valueOf(type instanceof StructType ? record : Collections.singletonMap("value", record), schema);
  }

  private static Object valueOf(Object value, DataType type) {
    if (value == null) return null;
    if (type instanceof StructType) {
      StructField[] fields = ((StructType) type).fields();
      Object[] values = new Object[fields.length];
      for (int at = 0; at < fields.length; at++) values[at] = valueOf(((Map<?, ?>) value).get(fields[at].name()), fields[at].dataType());
      return new GenericRowWithSchema(values, (StructType) type);
    }
    if (type instanceof ArrayType) {
      List<Object> items = new ArrayList<>();
      for (Object item : (List<?>) value) items.add(valueOf(item, ((ArrayType) type).elementType()));
      return Scalas.listOf(items);
    }
    if (type == DataTypes.LongType && !(value instanceof Double)) return ((Number) value).longValue();
    if (type == DataTypes.DoubleType) return ((Number) value).doubleValue();
    if (type == DataTypes.BinaryType) return Base64.getDecoder().decode((String) ((Map<?, ?>) value).get(BYTES));
    return type == DataTypes.StringType && !(value instanceof String) ? Json.text(value) : value;
  }
}
