package partscope;

import java.io.NotSerializableException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the user's own line in an exception, and says what went wrong without Spark's wrapping. */
final class Failures {
  private static final int LONGEST_MESSAGE = 2000;
  private static final Pattern FIELD = Pattern.compile("- field \\(class: ([\\w.$]+), name: ([\\w$]+)");
  private static final Pattern CAPTURED = Pattern.compile("array \\(index: (\\d+)\\)[\\s\\S]*?implementation=\\w+ ([\\w/$]+)\\.([\\w$]+):");
  private static final Pattern PARTITION = Pattern.compile("Task (\\d+) in stage");

  /** The user can mend this, and the message says how. */
  static final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadInput(String message) {
      super(message);
    }
  }

  private Failures() {}

  private static String placeIn(Throwable error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      if (Table.current.placeOf(frame) != null) return Table.current.placeOf(frame);
    }
    return null;
  }

  private static String notSerializable(String message) {
    String holder = "a value";
    Matcher field = FIELD.matcher(message);
    Matcher captured = CAPTURED.matcher(message);
    if (field.find() && !field.group(1).startsWith("java.")) {
      holder = "the field `" + field.group(2).replaceAll("^val\\$|\\$\\d+$", "") + "` of " + field.group(1).replaceAll("\\$$", "");
    } else if (captured.find()) {
      int at = Integer.parseInt(captured.group(1));
      for (Table.Step step : Table.current.steps) {
        boolean isIt = step.owner.equals(captured.group(2).replace('/', '.')) && captured.group(3).replace("$adapted", "").equals(step.method);
        if (isIt && at < step.captured.size()) holder = "`" + step.captured.get(at) + "`";
      }
    }
    return "Task not serializable: the function uses " + holder + ", a " + message.split("\\s")[0]
        + " from the driver, which cannot be copied to the executors. Make it inside the function, once for each partition.";
  }

  static Map<String, Object> describe(Throwable thrown) {
    if (thrown instanceof BadInput) return Json.object("message", thrown.getMessage(), "known", true);
    Throwable shown = thrown;
    String place = null;
    Integer partition = null;
    Throwable error = thrown;
    for (int depth = 0; error != null && depth < 20; error = error.getCause(), depth++) {
      Matcher task = PARTITION.matcher(String.valueOf(error.getMessage()));
      if (partition == null && task.find()) partition = Integer.valueOf(task.group(1));
      // The deepest cause that the user's code took part in.
      if (placeIn(error) != null || place == null || error instanceof NotSerializableException) shown = error;
      if (placeIn(error) != null) place = placeIn(error);
    }
    String text = shown.getMessage() == null ? "" : ": " + shown.getMessage().split(";\n|\n\tat |\n\nDriver stacktrace")[0];
    String message = shown instanceof NotSerializableException ? notSerializable(shown.getMessage()) : shown.getClass().getSimpleName() + text;
    return Json.object("message", message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)), "place", place, "partition", partition);
  }
}
