package partscope;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;

/** Writes a watched copy of the user's jar, or of their folder of classes. The original is only read. */
final class Rewriter {
  final Table table = new Table();
  final List<String> warnings = new ArrayList<>();
  private final Map<String, ClassNode> classes = new TreeMap<>();
  private final Map<String, byte[]> originals = new TreeMap<>();
  private final Path source;
  private String job;
  private String resourceType;

  /** A class is the user's if it is in one of `packages`. With none, all are. */
  Rewriter(Path source, List<String> packages) throws IOException {
    this.source = source;
    if (Files.isDirectory(source)) {
      try (Stream<Path> files = Files.walk(source)) {
        for (Path file : files.filter(Files::isRegularFile).collect(Collectors.toList())) {
          originals.put(source.relativize(file).toString().replace(File.separatorChar, '/'), Files.readAllBytes(file));
        }
      }
    } else {
      try (ZipFile jar = new ZipFile(source.toFile())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().endsWith(".class") && isIn(entry.getName(), packages)) originals.put(entry.getName(), bytesOf(jar, entry));
        }
      }
    }
    originals.forEach(this::read);
  }

  private static boolean isIn(String entry, List<String> packages) {
    return packages.isEmpty() || packages.stream().anyMatch(name -> name.isEmpty() ? !entry.contains("/") : entry.startsWith(name.replace('.', '/') + "/"));
  }

  private static byte[] bytesOf(ZipFile jar, ZipEntry entry) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream stream = jar.getInputStream(entry)) {
      byte[] block = new byte[1 << 16];
      for (int length; (length = stream.read(block)) >= 0; ) bytes.write(block, 0, length);
    }
    return bytes.toByteArray();
  }

  private void giveUp(String entry, RuntimeException error) {
    if (warnings.size() < 10) warnings.add(entry + " could not be rewritten (" + error + "), so it runs as it is, and its calls are not counted.");
  }

  private void read(String entry, byte[] bytes) {
    if (!entry.endsWith(".class")) return;
    try {
      ClassNode type = new ClassNode();
      new ClassReader(bytes).accept(type, 0);
      if (type.sourceFile == null || type.methods.stream().allMatch(method -> StepFinder.linesOf(method).isEmpty())) return;
      classes.put(type.name, type);
      table.files.put(type.name.replace('/', '.'), type.name.substring(0, type.name.lastIndexOf('/') + 1) + type.sourceFile);
    } catch (RuntimeException error) {
      giveUp(entry, error);
    }
  }

  /** The names of all the classes, whether or not they can be rewritten. */
  List<String> classNames() {
    return originals.keySet().stream().filter(name -> name.endsWith(".class"))
        .map(name -> name.substring(0, name.length() - ".class".length()).replace('/', '.')).collect(Collectors.toList());
  }

  /** Calls to this class's `setup` and `teardown` are then counted, and uses of its resource are checked. */
  void watchJob(String name) {
    job = name.replace('.', '/');
    for (ClassNode type : classes.values()) {
      for (MethodNode method : type.methods) {
        if (isJob(type.name) && method.name.equals("setup") && method.desc.startsWith("()L")) resourceType = Type.getReturnType(method.desc).getInternalName();
      }
    }
  }

  private boolean isJob(String owner) {
    return owner.equals(job) || owner.equals(job + "$");
  }

  Table.Kind kindInJob(MethodInsnNode call) {
    if (isJob(call.owner) && call.name.equals("setup") && call.desc.startsWith("()")) return Table.Kind.SETUP;
    if (isJob(call.owner) && call.name.equals("teardown")) return Table.Kind.TEARDOWN;
    boolean isOnResource = call.owner.equals(resourceType) && classes.containsKey(resourceType) && !call.name.matches("<init>|close|isClosed");
    return isOnResource || (isJob(call.owner) && call.name.matches("transform(Batch)?")) ? Table.Kind.USE : null;
  }

  /** A case class, a record or a closure is only data. */
  boolean mayBeCostly(String name) {
    ClassNode type = classes.get(name);
    return type != null && job == null && !type.interfaces.contains("scala/Product") && !type.superName.equals("java/lang/Record")
        && !name.matches(".*(\\$\\d+|\\$anon.*|\\$typecreator.*|\\$)");
  }

  private byte[] rewritten(String entry, byte[] original, StepFinder steps) {
    ClassNode type = classes.get(entry.replaceAll("\\.class$", ""));
    if (type == null) return original;
    try {
      for (MethodNode method : type.methods) new MethodRewriter(this, type, method).rewrite(steps.found.get(method));
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      return writer.toByteArray();
    } catch (RuntimeException error) {
      giveUp(entry, error);
      return original;
    }
  }

  private static void put(ZipOutputStream jar, String name, byte[] bytes) throws IOException {
    jar.putNextEntry(new ZipEntry(name));
    jar.write(bytes);
  }

  void write(Path target) throws IOException {
    StepFinder steps = new StepFinder(classes, table);
    classes.values().forEach(steps::search);
    try (ZipOutputStream copy = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      copy.setLevel(0);
      for (Map.Entry<String, byte[]> entry : originals.entrySet()) put(copy, entry.getKey(), rewritten(entry.getKey(), entry.getValue(), steps));
      put(copy, Table.RESOURCE, Json.MAPPER.writeValueAsBytes(table));
      if (Files.isDirectory(source)) return;
      Set<String> written = new HashSet<>(originals.keySet());
      try (ZipFile jar = new ZipFile(source.toFile())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          // A signature would no longer fit.
          if (written.add(entry.getName()) && !entry.getName().matches("META-INF/.*\\.(SF|RSA|DSA|EC)")) put(copy, entry.getName(), bytesOf(jar, entry));
        }
      }
    }
  }
}
