package partscope;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.InsnList;
import org.apache.xbean.asm9.tree.InsnNode;
import org.apache.xbean.asm9.tree.LdcInsnNode;
import org.apache.xbean.asm9.tree.LineNumberNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;
import org.apache.xbean.asm9.tree.TypeInsnNode;
import org.apache.xbean.asm9.tree.VarInsnNode;

/**
 * Puts calls to {@link Hooks} around the watched calls of one method. It adds no branch, so the method's stack map
 * frames stay right, and no class need be loaded in order to compute new ones.
 */
final class MethodRewriter {
  private static final String OBJECT = "Ljava/lang/Object;";
  private final Rewriter rewriter;
  private final ClassNode type;
  private final MethodNode method;
  private int line;

  MethodRewriter(Rewriter rewriter, ClassNode type, MethodNode method) {
    this.rewriter = rewriter;
    this.type = type;
    this.method = method;
  }

  private static void hook(InsnList code, String name, String parameters, String result, int index) {
    code.add(new LdcInsnNode(index));
    code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, "partscope/Hooks", name, "(" + parameters + "I)" + result, false));
  }

  private static AbstractInsnNode nextOf(AbstractInsnNode node) {
    AbstractInsnNode next = node.getNext();
    while (next != null && next.getOpcode() < 0) next = next.getNext();
    return next;
  }

  void rewrite(Integer step) {
    Deque<AbstractInsnNode> unmade = new ArrayDeque<>();
    for (AbstractInsnNode node : method.instructions.toArray()) {
      if (node instanceof LineNumberNode) line = ((LineNumberNode) node).line;
      if (node.getOpcode() == Opcodes.NEW) unmade.push(node);
      if (node.getOpcode() == Opcodes.ARETURN && step != null && rewriter.table.steps.get(step).takesPartition) watchResult(node, step);
      // A method with no lines is the compiler's own, and only passes its call on.
      if (!(node instanceof MethodInsnNode) || line == 0) continue;
      MethodInsnNode call = (MethodInsnNode) node;
      AbstractInsnNode made = call.name.equals("<init>") ? unmade.poll() : null;
      if (!call.name.equals("<init>") || (made != null && nextOf(made).getOpcode() == Opcodes.DUP)) watch(call, made);
    }
    if (step != null) watchInput(step);
  }

  private void watchInput(int step) {
    Type[] parameters = Type.getArgumentTypes(method.desc);
    Type last = parameters[parameters.length - 1];
    int slot = (Type.getArgumentsAndReturnSizes(method.desc) >> 2) - last.getSize() - ((method.access & Opcodes.ACC_STATIC) == 0 ? 0 : 1);
    InsnList code = new InsnList();
    code.add(new VarInsnNode(last.getOpcode(Opcodes.ILOAD), slot));
    if (rewriter.table.steps.get(step).takesPartition) {
      hook(code, "partition", OBJECT, OBJECT, step);
      code.add(new TypeInsnNode(Opcodes.CHECKCAST, last.getInternalName()));
      code.add(new VarInsnNode(Opcodes.ASTORE, slot));
    } else {
      if (last.getSort() <= Type.INT) code.add(new InsnNode(Opcodes.I2L));
      if (last.getSort() == Type.FLOAT) code.add(new InsnNode(Opcodes.F2D));
      boolean isWhole = last.getSort() <= Type.INT || last.getSort() == Type.LONG;
      hook(code, "record", last.getSort() >= Type.ARRAY ? OBJECT : isWhole ? "J" : "D", "V", step);
    }
    method.instructions.insert(code);
  }

  private void watchResult(AbstractInsnNode leaving, int step) {
    Type result = Type.getReturnType(method.desc);
    if (!Calls.isIterator(result)) return;
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(type.sourceFile + ":" + line));
    hook(code, result.getInternalName().equals(Calls.JAVA_ITERATOR) ? "giveJava" : "giveScala", OBJECT + "Ljava/lang/String;", OBJECT, step);
    code.add(new TypeInsnNode(Opcodes.CHECKCAST, result.getInternalName()));
    method.instructions.insertBefore(leaving, code);
  }

  /** Whether a constructor's arguments are all constants, or members of objects that are. */
  private static boolean hasConstantArguments(AbstractInsnNode made, AbstractInsnNode call) {
    for (AbstractInsnNode node = made; node != call; node = node.getNext()) {
      if (node instanceof VarInsnNode) return false;
    }
    return true;
  }

  /** As in `while (rows.hasNext())`, with no other condition before it. */
  private static boolean isLoopHead(MethodInsnNode call) {
    AbstractInsnNode before = call.getPrevious().getPrevious();
    if (!call.name.equals("hasNext") || !call.owner.endsWith("/Iterator") || before == null) return false;
    return before.getType() == AbstractInsnNode.FRAME && nextOf(call).getOpcode() == Opcodes.IFEQ;
  }

  private boolean clearsLists() {
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof MethodInsnNode && ((MethodInsnNode) node).name.equals("clear")) return true;
    }
    return false;
  }

  private Table.Kind kindOf(MethodInsnNode call, AbstractInsnNode made) {
    Table.Kind kind = rewriter.kindInJob(call);
    if (kind == null) kind = Calls.kindOf(call);
    if (kind == null && isLoopHead(call)) return Table.Kind.READ_ALL;
    if (kind == null && made != null && rewriter.mayBeCostly(call.owner) && hasConstantArguments(made, call)) return Table.Kind.OWN_OBJECT;
    return kind == Table.Kind.BUFFER && clearsLists() ? null : kind;
  }

  private void watch(MethodInsnNode call, AbstractInsnNode made) {
    if (call.owner.matches("java/lang/System|scala/sys/package\\$") && call.name.equals("exit") && call.desc.startsWith("(I)")) {
      method.instructions.insertBefore(call, new InsnNode(Opcodes.DUP));
      method.instructions.insertBefore(call, new MethodInsnNode(Opcodes.INVOKESTATIC, "partscope/Hooks", "exiting", "(I)V", false));
    } else if (call.owner.matches("org/apache/spark/sql/(classic/)?Dataset") && call.name.equals("write")) {
      method.instructions.insertBefore(call, replacing(call.owner, "observed", 0));
    } else {
      Table.Kind kind = kindOf(call, made);
      if (kind != null) surround(call, kind, made != null);
    }
  }

  private static InsnList replacing(String owner, String name, int site) {
    InsnList code = new InsnList();
    hook(code, name, OBJECT, OBJECT, site);
    code.add(new TypeInsnNode(Opcodes.CHECKCAST, owner));
    return code;
  }

  /** The arguments wait in new local variables while the hook is shown the receiver and one of them. */
  private void surround(MethodInsnNode call, Table.Kind kind, boolean isConstructor) {
    int site = rewriter.table.add(kind, type.sourceFile + ":" + line, kind == Table.Kind.SETUP ? "setup" : Calls.nameOf(call));
    AbstractInsnNode next = nextOf(call);
    rewriter.table.sites.get(site).passesOn = method.desc.startsWith("()") && next.getOpcode() == Opcodes.ARETURN && StepFinder.linesOf(method).size() == 1;
    Type[] parameters = Type.getArgumentTypes(call.desc);
    int[] slots = new int[parameters.length];
    int free = method.maxLocals;
    InsnList before = new InsnList();
    for (int at = parameters.length - 1; at >= 0; free += parameters[at--].getSize()) {
      slots[at] = free;
      before.add(new VarInsnNode(parameters[at].getOpcode(Opcodes.ISTORE), free));
    }
    if (kind == Table.Kind.SAVE_RDD) before.add(replacing(call.owner, "hashed", site));
    before.add(new InsnNode(isConstructor || call.getOpcode() == Opcodes.INVOKESTATIC ? Opcodes.ACONST_NULL : Opcodes.DUP));
    int shown = call.name.startsWith("transform") ? parameters.length - 1 : 0;
    boolean hasObject = parameters.length > 0 && parameters[shown].getSort() >= Type.ARRAY;
    before.add(hasObject ? new VarInsnNode(Opcodes.ALOAD, slots[shown]) : new InsnNode(Opcodes.ACONST_NULL));
    hook(before, "before", OBJECT + OBJECT, "V", site);
    for (int at = 0; at < parameters.length; at++) before.add(new VarInsnNode(parameters[at].getOpcode(Opcodes.ILOAD), slots[at]));
    method.instructions.insertBefore(call, before);
    if (kind == Table.Kind.READ || kind == Table.Kind.READ_ALL || kind == Table.Kind.USE) return;

    Type result = isConstructor ? Type.getObjectType(call.owner) : Type.getReturnType(call.desc);
    InsnList after = new InsnList();
    after.add(new InsnNode(result.getSize() == 0 ? Opcodes.ACONST_NULL : result.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP));
    if (result.getSize() > 0 && result.getSort() < Type.ARRAY) {
      String descriptor = result.getSort() >= Type.BYTE && result.getSort() <= Type.INT ? "I" : result.getDescriptor();
      after.add(new MethodInsnNode(Opcodes.INVOKESTATIC, "java/lang/String", "valueOf", "(" + descriptor + ")Ljava/lang/String;", false));
    }
    hook(after, "after", OBJECT, "V", site);
    method.instructions.insert(call, after);
  }
}
