package partscope;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.apache.spark.SparkContext;

/** What spark-submit runs for an unchanged program: its `main`, from a watched copy of its classes. */
public final class RunProgram {
  static volatile int exitCode;
  private final Link link;
  private Rewriter rewriter;
  private Path folder;
  private boolean comparesOutput;
  private volatile boolean isRunning;

  private RunProgram(Link link) {
    this.link = link;
  }

  public static void main(String[] unused) throws Exception {
    RunProgram program = new RunProgram(new Link());
    // A program may end with System.exit.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> {
      if (program.isRunning) program.link.send("result", program.finish(exitCode == 0 ? null : Json.object("message", "it exited with the code " + exitCode)));
    }));
    program.link.serve((call, arguments) -> program.run(arguments));
  }

  private static List<String> texts(JsonNode list) {
    List<String> texts = new ArrayList<>();
    list.forEach(item -> texts.add(item.asText()));
    return texts;
  }

  private static String namedInManifest(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      String name = file.getManifest() == null ? null : file.getManifest().getMainAttributes().getValue("Main-Class");
      if (name == null) throw new Failures.BadInput(jar.getFileName() + " names no main class. Give one with --class.");
      return name;
    } catch (java.util.zip.ZipException error) {
      throw new Failures.BadInput(jar.getFileName() + " is not a jar, or is cut short.");
    }
  }

  private static Method mainOf(String name, ClassLoader loader) {
    try {
      Method main = Class.forName(name, false, loader).getMethod("main", String[].class);
      return Modifier.isStatic(main.getModifiers()) ? main : null;
    } catch (ClassNotFoundException | NoSuchMethodException absent) {
      return null;
    }
  }

  private Method chooseMain(String named, String stem, ClassLoader loader) {
    List<String> names = named == null ? rewriter.classNames() : Collections.singletonList(named);
    List<String> runnable = names.stream().filter(name -> mainOf(name, loader) != null).collect(Collectors.toList());
    if (runnable.size() > 1 && runnable.stream().anyMatch(name -> ("." + name).endsWith("." + stem))) runnable.removeIf(name -> !("." + name).endsWith("." + stem));
    if (runnable.size() == 1) return mainOf(runnable.get(0), loader);
    if (runnable.size() > 1) throw new Failures.BadInput("Several classes have a main method: " + String.join(", ", runnable) + ". Choose one with --class.");
    throw new Failures.BadInput(named == null ? stem + " has no main method. If it is a job, use compare." : "There is no class " + named + " with a main method.");
  }

  private Object run(JsonNode arguments) throws IOException, IllegalAccessException {
    Path classes = Paths.get(arguments.get("classes").asText());
    boolean isJar = !Files.isDirectory(classes);
    String named = arguments.hasNonNull("mainClass") ? arguments.get("mainClass").asText() : isJar ? namedInManifest(classes) : null;
    List<String> packages = texts(arguments.get("userPackages"));
    if (isJar && packages.isEmpty()) packages.add(named.replaceAll("\\.?[^.]*$", "").replaceAll("^([^.]*\\.[^.]*)\\..*", "$1"));
    folder = Paths.get(arguments.get("folder").asText());
    rewriter = new Rewriter(classes, packages);
    Method main = chooseMain(named, arguments.get("stem").asText(), Application.prepare(rewriter, folder));
    comparesOutput = arguments.get("comparesOutput").asBoolean();
    if (comparesOutput) Actions.follow();
    main.setAccessible(true);
    isRunning = true;
    try {
      main.invoke(null, (Object) texts(arguments.get("arguments")).toArray(new String[0]));
      return finish(null);
    } catch (InvocationTargetException | ExceptionInInitializerError error) {
      return finish(link.wasInterrupted ? null : Failures.describe(error));
    }
  }

  private Map<String, Object> finish(Map<String, Object> failure) {
    isRunning = false;
    List<Object> contexts = new ArrayList<>();
    for (SparkContext context : Application.contexts()) {
      context.stop();
      File log = Application.logOf(context, folder);
      // Spark's own shutdown hook may be closing the log at this moment.
      for (int tries = 0; tries < 100 && log != null && log.getName().endsWith(".inprogress"); tries++) {
        Link.pause(50);
        log = Application.logOf(context, folder);
      }
      if (log == null) rewriter.warnings.add("The program changed the settings of Spark's event log, so the times of its tasks are not known.");
      contexts.add(Json.object("logFolder", log == null ? null : log.getPath(), "reports", Application.takeReports(context)));
    }
    if (rewriter.table.files.isEmpty()) rewriter.warnings.add("No class of yours with line numbers was found, so no call is counted. Name your packages with --user-packages.");
    return Json.object("contexts", contexts, "failure", failure, "outputs", comparesOutput ? Actions.OUTPUTS : null,
        "files", new HashSet<>(rewriter.table.files.values()), "warnings", rewriter.warnings);
  }
}
