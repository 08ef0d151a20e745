package partscope;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the rewriter found in the user's classes. It travels in their jar, and rewritten code names its entries by index. */
public final class Table {
  static final String RESOURCE = "partscope-table.json";
  static volatile Table current = new Table();

  /** `SETUP` and `TEARDOWN` are a job's own. `OWN_OBJECT` is one of the user's classes, made from constants. */
  public enum Kind {
    CONNECT, BORROW, CLIENT, COSTLY, OWN_OBJECT, ROUND_TRIP, SETUP, TEARDOWN, USE,
    READ, READ_ALL, COLLECT, BUFFER, RETURN, WRITE, SHOW, UNSEEN, SAVE_RDD
  }

  /** One call in the user's code. */
  public static final class Site {
    public Kind kind;
    public String place;
    public String call;
    /** Its method does nothing but return this call's result, so the caller's line is the place. */
    public boolean passesOn;
    /** It has been seen to be cheap, and is no longer timed. */
    boolean isQuiet;
  }

  /** A function of the user's that is given to Spark. */
  public static final class Step {
    public String owner;
    public String method;
    public String name;
    public String api;
    public String place;
    public String appliedAt;
    public boolean takesPartition;
    /** A Dataset copies each record as it is given, so there one object may be given again. */
    public boolean isOnRdd;
    /** The variables that a lambda has captured. */
    public List<String> captured = new ArrayList<>();
  }

  public List<Site> sites = new ArrayList<>();
  public List<Step> steps = new ArrayList<>();
  /** By the name of each class of the user's, its source file with the package's folders. */
  public Map<String, String> files = new HashMap<>();

  private Map<String, Integer> stepByMethod;

  static void loadIfShipped() {
    if (!current.files.isEmpty()) return;
    try (InputStream stream = Thread.currentThread().getContextClassLoader().getResourceAsStream(RESOURCE)) {
      if (stream != null) current = Json.MAPPER.readValue(stream, Table.class);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  int add(Kind kind, String place, String call) {
    Site site = new Site();
    site.kind = kind;
    site.place = place;
    site.call = call;
    sites.add(site);
    return sites.size() - 1;
  }

  /** As in `Etl.scala:12`, or null for a frame that is not the user's. */
  String placeOf(StackTraceElement frame) {
    boolean isUsers = frame.getLineNumber() > 0 && files.containsKey(frame.getClassName());
    return isUsers ? frame.getFileName() + ":" + frame.getLineNumber() : null;
  }

  /** The index of the step whose function a frame runs, or -1. */
  synchronized int stepOf(StackTraceElement frame) {
    if (stepByMethod == null) {
      stepByMethod = new HashMap<>();
      for (int at = 0; at < steps.size(); at++) stepByMethod.put(steps.get(at).owner + "." + steps.get(at).method, at);
    }
    return stepByMethod.getOrDefault(frame.getClassName() + "." + frame.getMethodName(), -1);
  }
}
