package io.github.cdiasync.extension.internal.model;

import io.github.cdiasync.extension.internal.support.Reflection;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A class with its supertypes, and which of their methods override which. */
public final class Hierarchy {
  private final List<Class<?>> types = new ArrayList<>();
  private final Map<Type, Type> typeArguments = new HashMap<>();
  private final Map<String, List<Method>> methodsByName = new HashMap<>();

  public Hierarchy(Class<?> type) {
    types.add(type);
    for (int i = 0; i < types.size(); i++) {
      Class<?> next = types.get(i);
      Stream.concat(
              Stream.ofNullable(next.getGenericSuperclass()),
              Arrays.stream(next.getGenericInterfaces()))
          .forEach(this::addSupertype);
      for (Method method : next.getDeclaredMethods()) {
        if (!method.isSynthetic()) {
          methodsByName.computeIfAbsent(method.getName(), name -> new ArrayList<>()).add(method);
        }
      }
    }
  }

  private void addSupertype(Type supertype) {
    Class<?> raw = Reflection.rawType(supertype);
    if (raw == Object.class || types.contains(raw)) {
      return;
    }
    types.add(raw);
    if (supertype instanceof ParameterizedType parameterized) {
      for (int i = 0; i < raw.getTypeParameters().length; i++) {
        typeArguments.put(raw.getTypeParameters()[i], parameterized.getActualTypeArguments()[i]);
      }
    }
  }

  /** The class and its supertypes but {@code Object}, nearest first. */
  public List<Class<?>> types() {
    return types;
  }

  /** The other declarations of the same method, nearest first. */
  public List<Method> relatives(Method method) {
    return namesakes(method).filter(other -> isSameMethod(method, other)).toList();
  }

  /** Whether a call of this declaration would run another. */
  public boolean isOverridden(Method method) {
    return relatives(method).stream().anyMatch(other -> beats(other, method));
  }

  /** The declaration that runs for a call of the given one, which may be a bridge. */
  public Method implementation(Method method) {
    Stream<Method> declarations =
        method.isBridge()
            ? namesakes(method).filter(other -> hasSameErasure(method, other))
            : Stream.of(method);
    return declarations
        .flatMap(declared -> Stream.concat(Stream.of(declared), relatives(declared).stream()))
        .filter(candidate -> !isOverridden(candidate))
        .findFirst()
        .orElse(method);
  }

  private Stream<Method> namesakes(Method method) {
    return methodsByName.getOrDefault(method.getName(), List.of()).stream()
        .filter(other -> !other.equals(method));
  }

  private static boolean beats(Method one, Method other) {
    Class<?> a = one.getDeclaringClass();
    Class<?> b = other.getDeclaringClass();
    if (a.isInterface() != b.isInterface()) {
      return b.isInterface() && !Modifier.isAbstract(one.getModifiers());
    }
    return b.isAssignableFrom(a);
  }

  private boolean isSameMethod(Method one, Method other) {
    return one.getDeclaringClass() != other.getDeclaringClass()
        && isVisibleTo(one, other)
        && isVisibleTo(other, one)
        && (hasSameErasure(one, other) || parameters(one).equals(parameters(other)));
  }

  private static boolean hasSameErasure(Method one, Method other) {
    return Arrays.equals(one.getParameterTypes(), other.getParameterTypes());
  }

  private static boolean isVisibleTo(Method method, Method other) {
    int modifiers = method.getModifiers();
    return !Modifier.isPrivate(modifiers)
        && !Modifier.isStatic(modifiers)
        && (Modifier.isPublic(modifiers)
            || Modifier.isProtected(modifiers)
            || method.getDeclaringClass().getPackage() == other.getDeclaringClass().getPackage());
  }

  /**
   * The method's return type, with a type variable replaced by what it stands for in this class.
   */
  public Class<?> returnType(Method method) {
    return erase(method.getGenericReturnType());
  }

  /** The method's parameter types, likewise. */
  public List<Class<?>> parameters(Method method) {
    return Arrays.stream(method.getGenericParameterTypes()).<Class<?>>map(this::erase).toList();
  }

  private Class<?> erase(Type type) {
    if (type instanceof TypeVariable<?> variable) {
      Type argument = typeArguments.get(variable);
      return erase(
          argument == null || argument.equals(variable) ? variable.getBounds()[0] : argument);
    }
    if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    }
    return Reflection.rawType(type);
  }
}
