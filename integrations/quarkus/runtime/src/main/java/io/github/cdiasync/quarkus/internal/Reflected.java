package io.github.cdiasync.quarkus.internal;

import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedCallable;
import jakarta.enterprise.inject.spi.AnnotatedConstructor;
import jakarta.enterprise.inject.spi.AnnotatedField;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedParameter;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * CDI's view of a class and its members, which Quarkus does not offer. It reads what is asked for.
 */
public final class Reflected {
  private Reflected() {}

  public static <X> AnnotatedType<X> type(Class<X> type) {
    return new OfClass<>(type);
  }

  /** Takes a method or a field. */
  public static AnnotatedMember<?> member(Member member) {
    AnnotatedType<?> declarer = type(member.getDeclaringClass());
    return member instanceof Method method
        ? new OfMethod<>(declarer, method)
        : new OfField<>(declarer, (Field) member);
  }

  private interface Element extends Annotated {
    AnnotatedElement element();

    @Override
    default Set<Type> getTypeClosure() {
      throw new UnsupportedOperationException("The types of a bean come from the bean");
    }

    @Override
    default <T extends Annotation> @Nullable T getAnnotation(Class<T> type) {
      return element().getAnnotation(type);
    }

    @Override
    default Set<Annotation> getAnnotations() {
      return new LinkedHashSet<>(List.of(element().getAnnotations()));
    }

    @Override
    default boolean isAnnotationPresent(Class<? extends Annotation> type) {
      return element().isAnnotationPresent(type);
    }
  }

  private record OfClass<X>(Class<X> element) implements Element, AnnotatedType<X> {
    @Override
    public Class<X> getJavaClass() {
      return element;
    }

    @Override
    public Type getBaseType() {
      return element;
    }

    @Override
    public Set<AnnotatedConstructor<X>> getConstructors() {
      throw new UnsupportedOperationException("No check reads constructors");
    }

    @Override
    public Set<AnnotatedMethod<? super X>> getMethods() {
      return Stream.concat(
              classes().flatMap(type -> Stream.of(type.getDeclaredMethods())),
              Stream.of(element.getMethods()).filter(Method::isDefault))
          .map(method -> new OfMethod<>(this, method))
          .collect(Collectors.toSet());
    }

    @Override
    public Set<AnnotatedField<? super X>> getFields() {
      return classes()
          .flatMap(type -> Stream.of(type.getDeclaredFields()))
          .map(field -> new OfField<>(this, field))
          .collect(Collectors.toSet());
    }

    private Stream<Class<?>> classes() {
      return Stream.<Class<?>>iterate(
          element, type -> type != null && type != Object.class, Class::getSuperclass);
    }
  }

  private record OfMethod<X>(AnnotatedType<X> getDeclaringType, Method element)
      implements Element, AnnotatedMethod<X> {
    @Override
    public Method getJavaMember() {
      return element;
    }

    @Override
    public Type getBaseType() {
      return element.getGenericReturnType();
    }

    @Override
    public boolean isStatic() {
      return Modifier.isStatic(element.getModifiers());
    }

    @Override
    public List<AnnotatedParameter<X>> getParameters() {
      return IntStream.range(0, element.getParameterCount())
          .<AnnotatedParameter<X>>mapToObj(position -> new OfParameter<>(this, position))
          .toList();
    }
  }

  private record OfParameter<X>(AnnotatedCallable<X> getDeclaringCallable, int getPosition)
      implements Element, AnnotatedParameter<X> {
    @Override
    public AnnotatedElement element() {
      return getJavaParameter();
    }

    @Override
    public Type getBaseType() {
      return getJavaParameter().getParameterizedType();
    }
  }

  private record OfField<X>(AnnotatedType<X> getDeclaringType, Field element)
      implements Element, AnnotatedField<X> {
    @Override
    public Field getJavaMember() {
      return element;
    }

    @Override
    public Type getBaseType() {
      return element.getGenericType();
    }

    @Override
    public boolean isStatic() {
      return Modifier.isStatic(element.getModifiers());
    }
  }
}
