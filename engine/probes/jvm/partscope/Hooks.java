package partscope;

import java.util.Iterator;
import org.apache.spark.sql.Dataset;

/** What the user's rewritten code calls. Outside a task, only actions are of interest. */
public final class Hooks {
  private Hooks() {}

  public static void before(Object receiver, Object argument, int index) {
    Table.Site site = Table.current.sites.get(index);
    if (site.isQuiet) return;
    TaskProbe probe = TaskProbe.current();
    if (probe != null) {
      probe.before(site, index, receiver, argument);
    } else {
      Actions.before(site);
    }
  }

  public static void after(Object result, int index) {
    Table.Site site = Table.current.sites.get(index);
    if (site.isQuiet) return;
    TaskProbe probe = TaskProbe.current();
    if (probe != null) {
      probe.after(site, index, result);
    } else {
      Actions.after(site, result);
    }
  }

  /** Null unless the record is one of the first, whose hashes tell whether another task saw the same. */
  private static RunningStep counted(int step) {
    TaskProbe probe = TaskProbe.current();
    RunningStep running = probe == null ? null : probe.step(step);
    return running != null && ++running.records <= RunningStep.HEAD ? running : null;
  }

  public static void record(Object record, int step) {
    RunningStep running = counted(step);
    if (running != null) running.noteInput(record);
  }

  public static void record(long record, int step) {
    RunningStep running = counted(step);
    if (running != null) running.noteInput(record);
  }

  public static void record(double record, int step) {
    RunningStep running = counted(step);
    if (running != null) running.noteInput(record);
  }

  public static Object partition(Object rows, int step) {
    TaskProbe probe = TaskProbe.current();
    return probe == null || !probe.isWatching ? rows : probe.step(step).open(rows).shown;
  }

  public static Object giveJava(Object records, String place, int step) {
    TaskProbe probe = TaskProbe.current();
    PartitionInput input = probe == null || records == null ? null : probe.step(step).input;
    return input == null ? records : input.giving(records, place);
  }

  public static Object giveScala(Object records, String place, int step) {
    Object given = giveJava(records, place, step);
    return given == records ? records : Scalas.asScala((Iterator<?>) given);
  }

  public static Object observed(Object dataset, int unused) {
    return Actions.observed((Dataset<?>) dataset);
  }

  public static Object hashed(Object rdd, int site) {
    return Actions.hashed(rdd);
  }

  public static void exiting(int code) {
    RunProgram.exitCode = code;
  }
}
