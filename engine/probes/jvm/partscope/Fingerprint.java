package partscope;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hashes of some records. The ordered one is a polynomial, so those of partitions join to that of the whole. */
final class Fingerprint implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long BASE = 0x9E3779B97F4A7C15L;
  /** Sums that are added in another order differ after about this many digits. */
  private static final Pattern LONG_NUMBER = Pattern.compile("-?\\d+\\.\\d{6,}(E-?\\d+)?");
  long records;
  int partition;
  String opaque;
  final ArrayList<String> preview = new ArrayList<>();
  private long ordered;
  private long unordered;
  private long rounded;
  private long power = 1;

  private static long hash(String text) {
    long hash = 0xCBF29CE484222325L;
    for (int at = 0; at < text.length(); at++) hash = Long.rotateLeft((hash ^ text.charAt(at)) * BASE, 29);
    hash = (hash ^ (hash >>> 32)) * BASE;
    return hash ^ (hash >>> 29);
  }

  private static String shortened(String text) {
    Matcher number = LONG_NUMBER.matcher(text);
    StringBuffer result = new StringBuffer();
    while (number.find()) number.appendReplacement(result, new BigDecimal(number.group()).round(new MathContext(9)).stripTrailingZeros().toPlainString());
    return number.appendTail(result).toString();
  }

  void add(Object record) {
    Records reader = new Records(true);
    String text = reader.json(record);
    long value = hash(text);
    records++;
    power *= BASE;
    ordered = ordered * BASE + value;
    unordered += value;
    rounded += text.indexOf('.') < 0 ? value : hash(shortened(text));
    if (reader.opaque != null) opaque = reader.opaque;
  }

  static Fingerprint joined(List<Fingerprint> parts) {
    Map<Integer, Fingerprint> byPartition = new TreeMap<>();
    parts.forEach(part -> byPartition.put(part.partition, part));
    Fingerprint whole = new Fingerprint();
    for (Fingerprint part : byPartition.values()) {
      whole.records += part.records;
      whole.ordered = whole.ordered * part.power + part.ordered;
      whole.unordered += part.unordered;
      whole.rounded += part.rounded;
      whole.preview.addAll(part.preview);
      if (part.opaque != null) whole.opaque = part.opaque;
    }
    return whole;
  }

  Map<String, Object> facts() {
    return Json.object("ordered", Long.toHexString(ordered), "unordered", Long.toHexString(unordered), "rounded", Long.toHexString(rounded));
  }
}
