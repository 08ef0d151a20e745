package partscope;

import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The static members of a job's class. It is sent to the executors by name. */
final class Job implements Serializable {
  private static final long serialVersionUID = 1;
  /** Those of Spark's workers that `map-shared` has set up, by the number of the pass. */
  private static final Map<Integer, Object[]> SHARED = new HashMap<>();
  private final String name;
  private final int setupSite;
  private final int teardownSite;
  private transient MethodHandle setup;
  private transient MethodHandle transform;
  private transient MethodHandle teardown;

  Job(String name, int setupSite, int teardownSite) {
    this.name = name;
    this.setupSite = setupSite;
    this.teardownSite = teardownSite;
  }

  Class<?> type() {
    try {
      return Class.forName(name, true, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException error) {
      throw new IllegalStateException(error);
    }
  }

  List<Method> methods() {
    return Arrays.stream(type().getDeclaredMethods()).filter(one -> Modifier.isStatic(one.getModifiers()) && !one.getName().contains("$"))
        .peek(one -> one.setAccessible(true)).sorted(Comparator.comparing(Method::getName)).collect(Collectors.toList());
  }

  Method method(String wanted) {
    return methods().stream().filter(one -> one.getName().equals(wanted)).findFirst().orElse(null);
  }

  @SuppressWarnings("unchecked")
  static <E extends Throwable> RuntimeException unchecked(Throwable error) throws E {
    throw (E) (error instanceof InvocationTargetException ? error.getCause() : error);
  }

  static Object call(Method method, Object... arguments) {
    try {
      return method.invoke(null, Arrays.copyOf(arguments, method.getParameterCount()));
    } catch (ReflectiveOperationException error) {
      throw Job.<RuntimeException>unchecked(error);
    }
  }

  /** Of a method with no parameters, as Scala makes of a `val`, or of a field. */
  Object value(String wanted) {
    if (method(wanted) != null) return call(method(wanted));
    try {
      Field field = type().getDeclaredField(wanted);
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }

  /** It takes `count` objects, of which the method may leave out the last. */
  private MethodHandle handle(String wanted, int count) throws IllegalAccessException {
    Method method = method(wanted);
    MethodHandle handle = method == null ? MethodHandles.constant(Object.class, null) : MethodHandles.lookup().unreflect(method);
    for (int at = handle.type().parameterCount(); at < count; at++) handle = MethodHandles.dropArguments(handle, at, Object.class);
    return handle.asType(MethodType.genericMethodType(count));
  }

  Object setUp() {
    try {
      if (setup == null) setup = handle("setup", 0);
      Hooks.before(null, null, setupSite);
      Object resource = setup.invokeExact();
      Hooks.after(resource, setupSite);
      return resource;
    } catch (Throwable error) {
      throw Job.<RuntimeException>unchecked(error);
    }
  }

  Object transform(Object row, Object resource) {
    try {
      if (transform == null) transform = handle("transform", 2);
      return transform.invokeExact(row, resource);
    } catch (Throwable error) {
      throw Job.<RuntimeException>unchecked(error);
    }
  }

  void tearDown(Object resource) {
    try {
      if (teardown == null) teardown = handle("teardown", 1);
      Hooks.before(null, resource, teardownSite);
      Hooks.after(teardown.invokeExact(resource), teardownSite);
    } catch (Throwable error) {
      throw Job.<RuntimeException>unchecked(error);
    }
  }

  /** One for each executor and pass, as a `lazy val` of an object would be. */
  Object shared(int pass) {
    synchronized (SHARED) {
      if (!SHARED.containsKey(pass)) {
        SHARED.values().forEach(earlier -> {
          if (method("teardown") != null) call(method("teardown"), earlier);
        });
        SHARED.clear();
        SHARED.put(pass, new Object[] {setUp()});
        TaskProbe.current().facts.put("sharedSetups", 1);
      }
      return SHARED.get(pass)[0];
    }
  }

  /** Its static fields that can change, and so keep what one pass leaves in them for the next. */
  List<String> stateFields() {
    List<String> names = new ArrayList<>();
    for (String owner : Arrays.asList(name, name + "$")) {
      try {
        for (Field field : Class.forName(owner, false, type().getClassLoader()).getDeclaredFields()) {
          boolean isMutable = field.getType().getName().matches("scala\\.collection\\.(mutable|concurrent)\\..*|java\\.util\\.(concurrent\\..*|\\w*(Map|Set))");
          boolean hasSetter = owner.endsWith("$") ? method(field.getName()) != null && hasSetter(field.getName()) : !Modifier.isFinal(field.getModifiers());
          if ((isMutable || hasSetter) && (owner.endsWith("$") || Modifier.isStatic(field.getModifiers()))) names.add(field.getName());
        }
      } catch (ClassNotFoundException absent) {
        // A Java job has no module class.
      }
    }
    return names;
  }

  private boolean hasSetter(String field) {
    return Arrays.stream(type().getMethods()).anyMatch(one -> one.getName().equals(field + "_$eq"));
  }
}
