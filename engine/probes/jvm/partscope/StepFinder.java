package partscope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.InvokeDynamicInsnNode;
import org.apache.xbean.asm9.tree.LineNumberNode;
import org.apache.xbean.asm9.tree.LocalVariableNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;
import org.apache.xbean.asm9.tree.VarInsnNode;

/** Finds the methods that Spark will call for each record or partition: the bodies of lambdas, and `call` methods. */
final class StepFinder {
  private static final String SPARK_FUNCTION = "org/apache/spark/(sql/)?api/java/(function/\\w+|UDF\\d+)";
  private final Map<String, ClassNode> classes;
  private final Table table;
  /** The index of each step in the table. */
  final Map<MethodNode, Integer> found = new IdentityHashMap<>();

  StepFinder(Map<String, ClassNode> classes, Table table) {
    this.classes = classes;
    this.table = table;
  }

  static List<Integer> linesOf(MethodNode method) {
    Set<Integer> lines = new LinkedHashSet<>();
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LineNumberNode) lines.add(((LineNumberNode) node).line);
    }
    return new ArrayList<>(lines);
  }

  private MethodNode methodOf(String owner, String name, String descriptor) {
    for (MethodNode method : classes.containsKey(owner) ? classes.get(owner).methods : new ArrayList<MethodNode>()) {
      if (method.name.equals(name) && (descriptor == null || method.desc.equals(descriptor))) return method;
    }
    return null;
  }

  void search(ClassNode type) {
    for (MethodNode method : type.methods) search(type, method);
    boolean isFunction = type.interfaces.stream().anyMatch(name -> name.matches(SPARK_FUNCTION));
    for (MethodNode method : type.methods) {
      if (isFunction && method.name.equals("call") && (method.access & Opcodes.ACC_BRIDGE) == 0) {
        boolean givesNothing = method.desc.endsWith("V");
        String api = takesIterator(method) ? (givesNothing ? "foreachPartition" : "mapPartitions") : givesNothing ? "foreach" : "map";
        add(type, method, api, null, type.interfaces.stream().noneMatch(name -> name.contains("/Map")), 0);
      }
    }
  }

  /** A lambda belongs to the next call that takes a function, which may come by way of a local variable. */
  private void search(ClassNode type, MethodNode method) {
    Map<Integer, InvokeDynamicInsnNode> stored = new HashMap<>();
    InvokeDynamicInsnNode latest = null;
    int line = 0;
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LineNumberNode) {
        line = ((LineNumberNode) node).line;
      } else if (node instanceof InvokeDynamicInsnNode && ((InvokeDynamicInsnNode) node).bsm.getOwner().endsWith("/LambdaMetafactory")) {
        latest = (InvokeDynamicInsnNode) node;
      } else if (node.getOpcode() == Opcodes.ASTORE && node.getPrevious() == latest) {
        stored.put(((VarInsnNode) node).var, latest);
        latest = null;
      } else if (node.getOpcode() == Opcodes.ALOAD) {
        latest = stored.getOrDefault(((VarInsnNode) node).var, latest);
      } else if (latest != null && node instanceof MethodInsnNode && ((MethodInsnNode) node).desc.matches("\\(.*(Function|UDF)\\d*;.*\\).*")) {
        MethodInsnNode call = (MethodInsnNode) node;
        String api = Calls.operatorOf(call);
        if (api != null) addLambda(latest, api, type.sourceFile + ":" + line, call.owner.contains("RDD"));
        latest = null;
      }
    }
  }

  private void addLambda(InvokeDynamicInsnNode lambda, String api, String appliedAt, boolean isOnRdd) {
    Handle body = (Handle) lambda.bsmArgs[1];
    // Scala puts an adapter that unboxes the arguments before the body.
    boolean isAdapted = body.getName().endsWith("$adapted");
    MethodNode method = methodOf(body.getOwner(), body.getName().replace("$adapted", ""), isAdapted ? null : body.getDesc());
    if (method != null) add(classes.get(body.getOwner()), method, api, appliedAt, isOnRdd, Type.getArgumentTypes(lambda.desc).length);
  }

  private static boolean takesIterator(MethodNode method) {
    Type[] parameters = Type.getArgumentTypes(method.desc);
    return parameters.length > 0 && Calls.isIterator(parameters[parameters.length - 1]);
  }

  private void add(ClassNode type, MethodNode method, String api, String appliedAt, boolean isOnRdd, int captured) {
    List<Integer> lines = linesOf(method);
    if (lines.isEmpty() || found.containsKey(method) || method.name.equals("<init>") || method.desc.startsWith("()")) return;
    Table.Step step = new Table.Step();
    step.owner = type.name.replace('/', '.');
    step.method = method.name;
    step.api = api;
    step.appliedAt = appliedAt;
    step.isOnRdd = isOnRdd;
    step.takesPartition = takesIterator(method) && api.contains("Partition");
    step.place = type.sourceFile + ":" + Collections.min(lines);
    boolean isLambda = method.name.contains("$");
    step.name = isLambda ? "lambda" : method.name.equals("call") ? step.owner.replaceAll(".*[.$](?=\\D)", "") : method.name;
    if (isLambda && lines.size() == 1) nameAfterCallee(step, method);
    for (int slot = 0; method.localVariables != null && step.captured.size() < captured && slot < method.maxLocals; slot++) {
      for (LocalVariableNode variable : method.localVariables) {
        if (variable.index == slot && step.captured.size() < captured) step.captured.add(variable.name.replaceAll("^\\$|\\$\\d+$", ""));
      }
    }
    found.put(method, table.steps.size());
    table.steps.add(step);
  }

  /** As in `rdd.map(enrich)`, for which Scala writes a lambda that only calls `enrich`. */
  private void nameAfterCallee(Table.Step step, MethodNode lambda) {
    for (AbstractInsnNode node : lambda.instructions) {
      MethodInsnNode call = node instanceof MethodInsnNode ? (MethodInsnNode) node : null;
      MethodNode callee = call == null || call.desc.startsWith("()") ? null : methodOf(call.owner, call.name, call.desc);
      if (callee != null && !callee.name.startsWith("<") && !linesOf(callee).isEmpty()) {
        step.name = callee.name.replaceAll("\\$\\d+$", "");
        step.place = classes.get(call.owner).sourceFile + ":" + Collections.min(linesOf(callee));
      }
    }
  }
}
