package io.github.cdiasync.compatibility;

import java.io.ObjectStreamClass;
import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Writes a type as lines, such that an incompatible change takes a line away and an addition takes
 * none. {@link SignaturesTest} tries each kind of change.
 */
final class Signatures {
  private Signatures() {}

  /** Nothing for a type that users cannot see. */
  static List<String> of(Class<?> type) {
    if (!isVisible(type)) {
      return List.of();
    }
    List<String> facts = new ArrayList<>();
    facts.add(type.toGenericString().replace(" " + type.getName(), "") + sealing(type));
    annotations(type).forEach(annotation -> facts.add("has " + annotation));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(supertype -> supertype != Object.class)
        .forEach(supertype -> facts.add("is a " + supertype.getTypeName()));
    if (Modifier.isAbstract(type.getModifiers())) {
      facts.add("users must supply " + obligations(type));
    } else if (!type.isEnum() && ObjectStreamClass.lookup(type) != null) {
      facts.add("serialVersionUID " + ObjectStreamClass.lookup(type).getSerialVersionUID());
    }
    members(type)
        .forEach(
            member -> {
              String signature =
                  signature(member).replace(member.getDeclaringClass().getName() + ".", "");
              facts.add(signature);
              annotations((AnnotatedElement) member)
                  .forEach(annotation -> facts.add(member.getName() + " has " + annotation));
            });
    return facts.stream()
        .map(fact -> type.getName() + ": " + fact.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", ""))
        .toList();
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String sealing(Class<?> type) {
    return type.isSealed() && !type.isEnum() ? " with sealed subtypes" : "";
  }

  /** Includes those of a hidden superclass, which has no lines of its own. */
  private static Stream<Member> members(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type,
            level -> level == type || (level != null && !isVisible(level)),
            Class::getSuperclass)
        .flatMap(
            level ->
                Stream.<Member[]>of(
                    level.getDeclaredFields(),
                    level.getDeclaredConstructors(),
                    level.getDeclaredMethods()))
        .flatMap(Stream::of)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic());
  }

  /** All on one line, so that one more changes it. */
  private static String obligations(Class<?> type) {
    return Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .filter(method -> Modifier.isAbstract(method.getModifiers()))
        .filter(method -> method.getDefaultValue() == null)
        .filter(method -> !type.isAnnotation() || method.getDeclaringClass() == type)
        .map(
            method ->
                Stream.of(method.getParameterTypes())
                    .map(Class::getSimpleName)
                    .collect(Collectors.joining(",", method.getName() + "(", ")")))
        .distinct()
        .sorted()
        .toList()
        .toString();
  }

  private static String signature(Member member) {
    if (member instanceof Field field) {
      return field.toGenericString() + constant(field) + nullness("type", field.getAnnotatedType());
    }
    Executable executable = (Executable) member;
    StringBuilder text =
        new StringBuilder(executable.toGenericString().replace("synchronized ", ""));
    if (member instanceof Method method && method.getDefaultValue() != null) {
      text.append(" default ").append(value(method.getDefaultValue()));
    }
    text.append(nullness("result", executable.getAnnotatedReturnType()));
    AnnotatedType[] parameters = executable.getAnnotatedParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      text.append(nullness("parameter " + (i + 1), parameters[i]));
    }
    return text.toString();
  }

  private static String value(Object value) {
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> value(Array.get(value, i)))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value instanceof String ? "\"" + value + "\"" : value.toString();
  }

  /** The compiler copies such a value into users' classes. */
  private static String constant(Field field) {
    boolean inlined =
        Modifier.isStatic(field.getModifiers())
            && Modifier.isFinal(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class);
    return inlined
        ? " = "
            + ReflectionSupport.tryToReadFieldValue(field, null)
                .getOrThrow(IllegalStateException::new)
        : "";
  }

  private static String nullness(String place, AnnotatedType type) {
    String text = type.toString().replace("@org.jspecify.annotations.Nullable()", "@Nullable");
    return text.contains("@Nullable") ? "; " + place + " is " + text : "";
  }

  /** Each target has a line, since one more breaks nothing. */
  private static Stream<String> annotations(AnnotatedElement element) {
    return Stream.of(element.getDeclaredAnnotations())
        .filter(annotation -> !(annotation instanceof Documented))
        .flatMap(
            annotation -> {
              String name = "@" + annotation.annotationType().getSimpleName();
              if (annotation instanceof Target target) {
                return Stream.of(target.value()).map(place -> name + " " + place);
              }
              return Stream.of(
                  annotation instanceof Retention kept ? name + " " + kept.value() : name);
            });
  }
}
