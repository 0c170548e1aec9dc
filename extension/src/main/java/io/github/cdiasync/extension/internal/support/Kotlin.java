package io.github.cdiasync.extension.internal.support;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Recognises what the Kotlin compiler writes, by name, so that Kotlin need not be present. */
public final class Kotlin {
  /** Ends the name of the static method that fills in a function's default arguments. */
  public static final String DEFAULTS = "$default";

  /** The inherited field in which a function reference keeps the object that it is bound to. */
  public static final String RECEIVER = "receiver";

  private static final String JVM_OVERLOADS = "Lkotlin/jvm/JvmOverloads;";
  private static final Set<String> FUNCTION_REFERENCES =
      Set.of(
          "kotlin/jvm/internal/FunctionReferenceImpl",
          "kotlin/jvm/internal/AdaptedFunctionReference");

  private Kotlin() {}

  public static boolean compiled(Class<?> type) {
    return Arrays.stream(type.getDeclaredAnnotations())
        .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
  }

  /** Plain {@code Unit} is compiled to {@code void}, but {@code Unit?} is not. */
  public static boolean returnsNullableUnit(Method method) {
    return method.getReturnType().getName().equals("kotlin.Unit");
  }

  public static boolean isSuspending(Method method) {
    Class<?>[] parameters = method.getParameterTypes();
    return parameters.length > 0
        && parameters[parameters.length - 1].getName().equals("kotlin.coroutines.Continuation");
  }

  /**
   * Whether {@code @JvmOverloads} generated the method. Such a method is always final, has the
   * annotations of the function as it was written, and only calls that with default arguments.
   */
  public static boolean isGeneratedOverload(Method method) {
    Class<?> declarer = method.getDeclaringClass();
    return compiled(declarer)
        && ClassFiles.parse(declarer)
            .flatMap(
                type -> ClassFiles.code(type, method).filter(m -> isGeneratedOverload(type, m)))
            .isPresent();
  }

  /** The same, for a method in a class file. Only the written function has default arguments. */
  public static boolean isGeneratedOverload(ClassNode type, MethodNode method) {
    return method.invisibleAnnotations != null
        && method.invisibleAnnotations.stream().anyMatch(a -> a.desc.equals(JVM_OVERLOADS))
        && (method.access & (Opcodes.ACC_FINAL | Opcodes.ACC_STATIC)) == Opcodes.ACC_FINAL
        && type.methods.stream()
            .filter(other -> other.name.equals(method.name + DEFAULTS))
            .noneMatch(defaults -> descriptorBehind(defaults.desc).equals(method.desc));
  }

  /**
   * The descriptor of the function that a {@link #DEFAULTS} method calls. That method takes the
   * receiver, the function's parameters, one {@code int} for every 32 of those, and a marker.
   */
  public static String descriptorBehind(String descriptorOfDefaults) {
    Type[] all = Type.getArgumentTypes(descriptorOfDefaults);
    int masks = (all.length - 2 + Integer.SIZE) / (Integer.SIZE + 1);
    return Type.getMethodDescriptor(
        Type.getReturnType(descriptorOfDefaults),
        Arrays.copyOfRange(all, 1, all.length - 1 - masks));
  }

  /** Whether the class is a reference such as {@code this::send}. */
  public static boolean isFunctionReference(ClassNode type) {
    return type.superName != null && FUNCTION_REFERENCES.contains(type.superName);
  }
}
