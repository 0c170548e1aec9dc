package io.github.cdiasync.durable.internal.format;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The type arguments that a type gives to itself and its supertypes. */
public final class Types {
  private final Map<Type, Type> arguments = new HashMap<>();

  Types(Type type) {
    bind(type);
  }

  /** A method's parameter types as the bean sees them, which may have inherited it. */
  public static List<Type> ofParameters(Class<?> beanClass, Method method) {
    return Arrays.stream(method.getGenericParameterTypes())
        .map(new Types(beanClass)::resolve)
        .toList();
  }

  private void bind(Type type) {
    Class<?> raw = raw(type);
    if (type instanceof ParameterizedType generic) {
      for (int i = 0; i < raw.getTypeParameters().length; i++) {
        arguments.putIfAbsent(
            raw.getTypeParameters()[i], resolve(generic.getActualTypeArguments()[i]));
      }
    }
    if (raw.getGenericSuperclass() != null) {
      bind(raw.getGenericSuperclass());
    }
    Arrays.stream(raw.getGenericInterfaces()).forEach(this::bind);
  }

  /** Fills in the variables that are known, and puts each wildcard's upper bound in its place. */
  Type resolve(Type type) {
    if (type instanceof TypeVariable<?>) {
      return arguments.getOrDefault(type, type);
    }
    if (type instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0]);
    }
    if (type instanceof GenericArrayType array) {
      return resolve(array.getGenericComponentType()) instanceof Class<?> plain
          ? plain.arrayType()
          : type;
    }
    if (type instanceof ParameterizedType generic) {
      List<Type> written = List.of(generic.getActualTypeArguments());
      List<Type> resolved = written.stream().map(this::resolve).toList();
      return resolved.equals(written) ? type : new Generic(raw(type), resolved);
    }
    return type;
  }

  static Class<?> raw(Type type) {
    if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    }
    if (type instanceof GenericArrayType array) {
      return raw(array.getGenericComponentType()).arrayType();
    }
    return type instanceof Class<?> plain ? plain : Object.class;
  }

  private record Generic(Class<?> raw, List<Type> arguments) implements ParameterizedType {

    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return raw;
    }

    @Override
    public @Nullable Type getOwnerType() {
      return raw.getDeclaringClass();
    }

    /** As the interface demands, it equals the JDK's own. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ParameterizedType that
          && raw.equals(that.getRawType())
          && arguments.equals(List.of(that.getActualTypeArguments()));
    }

    @Override
    public int hashCode() {
      return arguments.hashCode() ^ Objects.hashCode(getOwnerType()) ^ raw.hashCode();
    }

    @Override
    public String toString() {
      return arguments.stream()
          .map(Type::getTypeName)
          .collect(Collectors.joining(", ", raw.getName() + "<", ">"));
    }
  }
}
